# The paper's braking system: a car maker and four manufacturers.
design: design.yaml
times: { from: 0, to: 5, count: 101 }
unit: years
precision: 6

# The encrypted table travels in this order. For `survseal run`, give each an address.
chain:
  - { name: cylinders, types: [C] }
  - { name: handbrakes, types: [H] }
  - { name: masters, types: [M] }
  - { name: pads, types: [P] }

# The data are simulated, not measured: 100 Weibull lifetimes of each type, from
# simulations/make-example-data.ts. In real use, each entry is in its manufacturer's node.yaml.
components:
  C: { data: C.csv, unit: years }
  H: { data: H.csv, unit: years }
  M: { data: M.csv, unit: years }
  P: { data: P.csv, unit: years }
