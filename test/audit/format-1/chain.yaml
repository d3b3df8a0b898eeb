design: design.yaml
times: [1, 2, 3]
precision: 4
chain:
  - { name: pads, types: [P], address: /ip4/127.0.0.1/tcp/32817/p2p/12D3KooWMpoJN7ohEVfe6iqx53MTZTedR4oSdnnEZbTjKy26PBve }
  - { name: masters, types: [M], address: /ip4/127.0.0.1/tcp/37413/p2p/12D3KooWPw61qDHYGv4h8gXmeb2Do2jypAdiHLTLNjZBx4V9MwpD }
