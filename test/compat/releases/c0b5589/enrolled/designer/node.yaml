# The settings of one survseal node. Paths start from this file's folder.
version: 1
name: "designer"

# Where this node accepts connections, such as /ip4/0.0.0.0/tcp/4100. End it in /ws for WebSockets.
# Behind a firewall, give a relay's address followed by /p2p-circuit. A change needs a restart.
listen: ["/ip4/127.0.0.1/tcp/41435"]

# Whether to carry connections between listed peers that can only dial out.
relay: true

# For outgoing links, where the company allows none but through its proxy.
# proxy: http://proxy.example:3128

# The parties that get in. "survseal join", "accept" and "trust add" add them.
# An address given here wins over the one in a designer's chain.
peers:
  # - { name: carmaker, id: 12D3KooW..., role: designer, types: [P] }
  # - { name: masters, id: 12D3KooW..., role: manufacturer, address: /dns4/masters.example/tcp/4100 }
  - { name: hydraulics, id: "12D3KooWFzj7wAo9vp61prPzs7eoJqjMaWz3f8dUGZqsVxgaCwDq", role: manufacturer }
  - { name: controls, id: "12D3KooWEvK4ZR9EUriHuRJL7vk9GWZnKa3XghfqEfcysUXyimUC", role: manufacturer }

# The types that this party makes, each with its life test, data sheet or curve.
components:
  # P: { data: P.csv, unit: years }

policy:
  # With "manual", a designer's terms wait for "survseal approve".
  approval: auto
  # Whether to contribute to a confidence bound. "survseal component" says what that reveals.
  bounds: false
  # 2 refuses runs in which a designer and another manufacturer could together read your numbers.
  minProtocol: 1
  # "listed": the manufacturers next to you in a chain must be among the peers. "any": the designer names them.
  neighbours: listed
  # The limits, with their defaults:
  # maxTimes: 5000
  # maxComponents: 1000
  # maxPrecision: 12
  # maxBytes: 50 GB
  # runsPerDay: 1000
  # runsAtOnce: 16
  # maxIdleMinutes: 30
  # By default a designer may run any number of different designs.
  # maxDesigns: 3
