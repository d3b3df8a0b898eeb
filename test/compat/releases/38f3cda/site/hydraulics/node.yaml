version: 1
name: hydraulics
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWRnEsQygHxyMPMq56nU8CEVZpM7BTHNPPQQrWEohKKLgC
    role: designer
  - name: controls
    id: 12D3KooWFDz36FCY1c2AYt3YcPRWW8WQgPfh5tsq4DACNY5qRjQ9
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
