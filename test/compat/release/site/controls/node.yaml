version: 1
name: controls
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWQG6NGyi9girjyDLgLyW491f5mwNf6inq3TypZ9kPLbzE
    role: designer
  - name: hydraulics
    id: 12D3KooWEU8A3M3jcEw6yX6ULNJGsTZzEHT2V1Tu4f9z1Xy3ZGHH
    role: manufacturer
components:
  controller:
    distribution: exponential
    mttf: 400000
    unit: hours
policy:
  approval: auto
