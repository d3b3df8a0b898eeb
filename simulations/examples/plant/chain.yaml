# Sixteen secret types. A table would have 430 million rows, so the run is in layers.
title: Water works (made-up data sheets)
design: design.yaml
times: { from: 0, to: 20, count: 101 }
mission: 2
unit: years
precision: 8

chain:
  - { name: pumps, types: [intake-pump, filter-pump, dosing-pump, supply-pump] }
  - { name: motors, types: [intake-motor, filter-motor, dosing-motor, supply-motor] }
  - { name: drives, types: [intake-drive, filter-drive, dosing-drive, supply-drive] }
  - { name: valves, types: [intake-valve, filter-valve, dosing-valve, supply-valve] }

components:
  intake-pump: { distribution: weibull, shape: 2.2, scale: 14, unit: years }
  filter-pump: { distribution: weibull, shape: 2.2, scale: 18, unit: years }
  dosing-pump: { distribution: weibull, shape: 2.2, scale: 11, unit: years }
  supply-pump: { distribution: weibull, shape: 2.2, scale: 16, unit: years }
  intake-motor: { distribution: weibull, shape: 1.6, scale: 30, unit: years }
  filter-motor: { distribution: weibull, shape: 1.6, scale: 34, unit: years }
  dosing-motor: { distribution: weibull, shape: 1.6, scale: 26, unit: years }
  supply-motor: { distribution: weibull, shape: 1.6, scale: 28, unit: years }
  intake-drive: { distribution: weibull, shape: 1.1, scale: 45, unit: years }
  filter-drive: { distribution: weibull, shape: 1.1, scale: 50, unit: years }
  dosing-drive: { distribution: weibull, shape: 1.1, scale: 60, unit: years }
  supply-drive: { distribution: weibull, shape: 1.1, scale: 40, unit: years }
  intake-valve: { distribution: weibull, shape: 1.8, scale: 25, unit: years }
  filter-valve: { distribution: weibull, shape: 1.8, scale: 22, unit: years }
  dosing-valve: { distribution: weibull, shape: 1.8, scale: 17, unit: years }
  supply-valve: { distribution: weibull, shape: 1.8, scale: 27, unit: years }
