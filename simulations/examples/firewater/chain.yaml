# A plant's firewater system, left without repair: a fault tree with three suppliers, dozens of
# the designer's own parts, and common causes.
design: design.yaml
times: { from: 0, to: 8, count: 33 }
unit: years
precision: 6

chain:
  - { name: pumps, types: [pump] }
  - { name: valves, types: [valve] }
  - { name: detectors, types: [detector] }

# The data are simulated, not measured, and the data sheet is made up.
components:
  pump: { data: pump.csv, unit: hours, method: weibull }
  valve: { data: valve.csv, unit: hours }
  detector: { distribution: exponential, rate: 1200 FIT }
