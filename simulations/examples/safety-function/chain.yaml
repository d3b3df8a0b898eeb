# A safety instrumented function in low demand, with parts from three suppliers.
title: High-pressure trip (simulated data)
design: design.yaml
times: { from: 0, to: 8, count: 33 }
unit: years
# PFDavg over two of the longest test intervals.
average: 8
precision: 7

chain:
  - { name: instruments, types: [transmitter] }
  - { name: controls, types: [solver] }
  - { name: valves, types: [valve] }

# Only dangerous undetected failures count. Those that diagnostics detect are taken to trip the plant.
# The valves' field record is simulated, not measured, and the data sheets are made up.
components:
  transmitter: { distribution: exponential, rate: 250 FIT }
  solver: { distribution: exponential, rate: 10 FIT }
  # The valve with its actuator and solenoid.
  valve: { data: valve.csv, unit: hours, method: exponential }
