# A water works. Each stage has parallel trains, and its own sizes of pump, motor, drive and valve.
types:
  intake-pump: P-1*
  intake-motor: M-1*
  intake-drive: D-1*
  intake-valve: V-1*
  filter-pump: P-2*
  filter-motor: M-2*
  filter-drive: D-2*
  filter-valve: V-2*
  dosing-pump: P-3*
  dosing-motor: M-3*
  dosing-drive: D-3*
  dosing-valve: V-3*
  supply-pump: P-4*
  supply-motor: M-4*
  supply-drive: D-4*
  supply-valve: V-4*
blocks:
  series:
    - atLeast: 2
      of:
        - series: [P-1A, M-1A, D-1A, V-1A]
        - series: [P-1B, M-1B, D-1B, V-1B]
        - series: [P-1C, M-1C, D-1C, V-1C]
    - parallel:
        - series: [P-2A, M-2A, D-2A, V-2A]
        - series: [P-2B, M-2B, D-2B, V-2B]
    - parallel:
        - series: [P-3A, M-3A, D-3A, V-3A]
        - series: [P-3B, M-3B, D-3B, V-3B]
    - atLeast: 2
      of:
        - series: [P-4A, M-4A, D-4A, V-4A]
        - series: [P-4B, M-4B, D-4B, V-4B]
        - series: [P-4C, M-4C, D-4C, V-4C]
