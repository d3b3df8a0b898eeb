# A car's brakes, as the paper describes them. The car brakes when one pad does.
types:
  C: [C1, C2, C3, C4]   # wheel cylinders
  H: [H]                # hand brake
  M: [M]                # master cylinder
  P: [P1, P2, P3, P4]   # pads; 3 and 4 are at the rear

graph:
  # The master cylinder feeds each wheel's cylinder, which works that wheel's pad.
  - s -- M
  - M -- C1 -- P1 -- t
  - M -- C2 -- P2 -- t
  - M -- C3 -- P3 -- t
  - M -- C4 -- P4 -- t
  # The hand brake goes directly to the rear pads.
  - s -- H
  - H -- P3
  - H -- P4
