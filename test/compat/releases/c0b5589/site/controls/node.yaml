version: 1
name: controls
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWRJxJiazPV8k58yxhZBW9r5apS6cmaXFxy8ndiusmM6f4
    role: designer
  - name: hydraulics
    id: 12D3KooWAbCpzx7BM7mLgBcrTzRff9VJ3NeQ5AQegVaHu4N1sB7o
    role: manufacturer
components:
  controller:
    distribution: exponential
    mttf: 400000
    unit: hours
policy:
  approval: auto
  bounds: false
  minProtocol: 1
  neighbours: listed
