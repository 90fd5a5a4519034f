# Gives a Cisco NAS its address pool as an AV-pair, beside any pairs that the server sends itself.
identity: {host: gw.example.org, realm: example.org}
radius:
  clients:
    - {name: campus, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
diameter:
  peers:
    - {host: aaa.example.net, connect: "198.51.100.5:3868"}
routes:
  - to: [aaa.example.net]
    rules:
      - {when: accept, add: Cisco-AVPair, value: "ip:addr-pool={Framed-Pool}"}
      - {when: accept, drop: Framed-Pool}
