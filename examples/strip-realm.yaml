# The server sees alice for alice@example.net. Routing and Destination-Realm still go by the whole name.
identity: {host: gw.example.org, realm: example.org}
radius:
  clients:
    - {name: campus, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
diameter:
  peers:
    - {host: aaa.example.net, connect: "198.51.100.5:3868"}
routes:
  - match: {realm: example.net}
    to: [aaa.example.net]
    rules:
      - {when: request, rewrite: User-Name, replace: '@[^@]*$', with: ''}
      # A NAS that got the short name back would account under it, and match no route after a restart.
      - {when: accept, drop: User-Name}
