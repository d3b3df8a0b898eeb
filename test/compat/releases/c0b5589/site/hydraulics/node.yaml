version: 1
name: hydraulics
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWRJxJiazPV8k58yxhZBW9r5apS6cmaXFxy8ndiusmM6f4
    role: designer
  - name: controls
    id: 12D3KooWMcS3vfkYzXDfp3x5XZNathFBqmyw5h1D8GgWbbQqiKvD
    role: manufacturer
components:
  pump:
    data: ../study/pump.csv
    unit: hours
    method: weibull
  valve:
    data: ../study/valve.csv
    unit: hours
    smoothing: 0
  even:
    data: ../study/even.csv
    unit: hours
policy:
  approval: manual
