version: 1
name: controls
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWRnEsQygHxyMPMq56nU8CEVZpM7BTHNPPQQrWEohKKLgC
    role: designer
  - name: hydraulics
    id: 12D3KooWAhkQsrTzgZ8we2agu5hbDnTneE2YMpZkt9v8g4jXHjA7
    role: manufacturer
components:
  controller:
    distribution: exponential
    mttf: 400000
    unit: hours
policy:
  approval: auto
