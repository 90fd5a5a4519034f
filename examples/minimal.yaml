identity: {host: gw.example.org, realm: example.org}
radius:
  clients:
    - {name: campus, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
diameter:
  peers:
    - {host: aaa.example.net, connect: "198.51.100.5:3868"}
