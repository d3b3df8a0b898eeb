design: design.yaml
times:
  from: 0
  to: 10
  count: 6
unit: years
chain:
  - name: hydraulics
    types:
      - pump
      - valve
  - name: controls
    types:
      - controller
components:
  pump:
    data: pump.csv
    unit: hours
    method: weibull
  valve:
    data: ../study/valve.csv
    unit: hours
    smoothing: 0
  controller:
    distribution: exponential
    mttf: 400000
    unit: hours
  exchanger:
    data: exchanger.csv
    unit: hours
    method: lognormal
