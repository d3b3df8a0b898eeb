types: { M: [M1], P: [P1, P2] }
graph:
  - s -- M1 -- P1:P2 -- t
