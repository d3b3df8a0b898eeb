# A high-pressure trip. Two of three transmitters must see the pressure, the logic solver must act,
# and either of two valves in the line must close.
types:
  transmitter: [PT-101A, PT-101B, PT-101C]
  solver: PLC-1
  valve: [XV-101, XV-102]
blocks:
  series:
    - { atLeast: 2, of: [PT-101A, PT-101B, PT-101C] }
    - PLC-1
    - parallel: [XV-101, XV-102]
commonCause:
  - { of: PT-*, beta: 5% }
  - { of: XV-*, beta: 10% }
# Each test is taken to find every dangerous failure, and to take no time.
service:
  - { of: XV-*, proofTest: 1 year }
  - { of: PT-*, proofTest: 2 years }
  - { of: PLC-1, proofTest: 4 years }
