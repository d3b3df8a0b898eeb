design: design.yaml
times: [500, 1500, 2500]
unit: hours
precision: 3
confidence: 0.9
chain:
  - { name: hydraulics, types: [pump], address: /ip4/127.0.0.1/tcp/41435/p2p/12D3KooWAwfqBScGkKqM77B663gxNfY6Ecks683eE5zJQPPfJB6u/p2p-circuit/p2p/12D3KooWFzj7wAo9vp61prPzs7eoJqjMaWz3f8dUGZqsVxgaCwDq }
  - { name: controls, types: [controller], address: /ip4/127.0.0.1/tcp/41435/p2p/12D3KooWAwfqBScGkKqM77B663gxNfY6Ecks683eE5zJQPPfJB6u/p2p-circuit/p2p/12D3KooWEvK4ZR9EUriHuRJL7vk9GWZnKa3XghfqEfcysUXyimUC }
components:
  pump: { data: ../hydraulics/pump.csv }
  controller: { data: ../controls/controller.csv, unit: hours, method: weibull }
  seal: { data: seal.csv, unit: hours, method: weibull }
