# A cooling plant: a fault tree, censored tests in hours, one manufacturer with two types, a data
# sheet, and a type that the designer makes itself.
design: design.yaml
times: { from: 0, to: 10, count: 41 }
unit: years
precision: 6

chain:
  - { name: hydraulics, types: [pump, valve] }
  - { name: controls, types: [controller] }

# The data are simulated, not measured, and the data sheet is made up.
components:
  pump: { data: pump.csv, unit: hours, method: weibull }
  valve: { data: valve.csv, unit: hours }
  controller: { distribution: exponential, mttf: 400000, unit: hours }
  # Not in the chain, so it is the designer's own.
  exchanger: { data: exchanger.csv, unit: hours, method: lognormal }
