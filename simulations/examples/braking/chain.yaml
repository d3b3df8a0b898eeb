# The paper's braking system: a car maker and four manufacturers.
title: A car's brakes (simulated data)
design: design.yaml
times: { from: 0, to: 6, count: 121 }
mission: 2
unit: years
precision: 6

# The encrypted table travels in this order. `survseal accept` adds each one's address.
chain:
  - { name: cylinders, types: [C] }
  - { name: handbrakes, types: [H] }
  - { name: masters, types: [M] }
  - { name: pads, types: [P] }

# The data are simulated, not measured: 100 Weibull lifetimes of each type.
# In real use, each entry is in its manufacturer's node.yaml.
components:
  C: { data: C.csv, unit: years }
  H: { data: H.csv, unit: years }
  M: { data: M.csv, unit: years }
  P: { data: P.csv, unit: years }
