# The settings of one survseal node. Paths start from this file's folder.
version: 1
name: "designer"

# Where this node accepts connections, such as /ip4/0.0.0.0/tcp/4100. A designer needs none.
# Behind a firewall, give a relay's address followed by /p2p-circuit. A change needs a restart.
listen: []

# Whether to carry connections between listed peers that can only dial out.
relay: false

# Nobody else gets in. Add them with "survseal trust add".
# A manufacturer lists the designer, and the manufacturers before and after it
# in the chain. A designer needs no peers. An address given here wins over the designer's.
peers:
  # - { name: carmaker, id: 12D3KooW..., role: designer, types: [P] }
  # - { name: masters, id: 12D3KooW..., role: manufacturer, address: /dns4/masters.example/tcp/4100 }

# The types that this party makes, each with its life test, data sheet or curve.
components:
  # P: { data: P.csv, unit: years }

policy:
  # With "manual", a designer's terms wait for "survseal approve".
  approval: auto
  # The limits, with their defaults:
  # maxTimes: 5000
  # maxComponents: 1000
  # maxPrecision: 12
  # maxBytes: 50 GB
  # runsPerDay: 1000
  # runsAtOnce: 16
