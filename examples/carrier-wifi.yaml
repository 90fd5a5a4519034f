# SIM-based Wi-Fi: logins go to a 3GPP AAA server over STa, and accounting to a server of its own.
identity: {host: gw.example.org, realm: example.org}
radius:
  clients:
    - {name: hotspots, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
diameter:
  peers:
    - {host: aaa.example.net, connect: "198.51.100.5:3868"}
    - {host: billing.example.net, connect: "198.51.100.6:3868"}
routes:
  - match: {kind: acct}
    to: [billing.example.net]
    destination-realm: example.net
  - match: {sim: {mcc: 001, mnc: 01}}
    to: [aaa.example.net]
    profile: sta
    destination-realm: "epc.mnc{mnc}.mcc{mcc}.3gppnetwork.org"
