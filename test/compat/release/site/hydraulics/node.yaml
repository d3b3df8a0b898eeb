version: 1
name: hydraulics
listen:
  - /ip4/127.0.0.1/tcp/0
relay: false
peers:
  - name: designer
    id: 12D3KooWQG6NGyi9girjyDLgLyW491f5mwNf6inq3TypZ9kPLbzE
    role: designer
  - name: controls
    id: 12D3KooWQAZzuPEx9DrTSfT7K2jo8ARq4m4mUFwQF9M52bxffTEp
    role: manufacturer
components:
  pump:
    data: ../study/pump.csv
    unit: hours
    method: weibull
  valve:
    data: ../study/valve.csv
    unit: hours
policy:
  approval: manual
