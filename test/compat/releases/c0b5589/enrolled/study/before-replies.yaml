design: design.yaml
times: [500, 1500, 2500]
unit: hours
precision: 3
confidence: 0.9
chain:
  - { name: hydraulics, types: [pump] }
  - { name: controls, types: [controller] }
components:
  pump: { data: ../hydraulics/pump.csv }
  controller: { data: ../controls/controller.csv, unit: hours, method: weibull }
  seal: { data: seal.csv, unit: hours, method: weibull }
