# Turns the bandwidth AVPs of 3GPP TS 29.214 into a MikroTik rate limit. Both count bits per second.
identity: {host: gw.example.org, realm: example.org}
radius:
  clients:
    - {name: campus, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
diameter:
  peers:
    - {host: aaa.example.net, connect: "198.51.100.5:3868"}
  avps:
    - {name: Max-Requested-Bandwidth-DL, vendor: 10415, code: 515, type: Unsigned32, mandatory: true}
    - {name: Max-Requested-Bandwidth-UL, vendor: 10415, code: 516, type: Unsigned32, mandatory: true}
routes:
  - to: [aaa.example.net]
    rules:
      # The router's receive rate comes first, which is the user's upload.
      - when: accept
        set: Mikrotik-Rate-Limit
        value: "{Max-Requested-Bandwidth-UL}/{Max-Requested-Bandwidth-DL}"
      - when: accept
        drop: [Max-Requested-Bandwidth-UL, Max-Requested-Bandwidth-DL]
