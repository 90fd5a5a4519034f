# What `profile: sta` adds to a route: 3GPP STa and SWa.
#
# These facts come from secondary sources, not from TS 29.273, and no 3GPP AAA server has confirmed them. To correct
# them for yours, copy this file and name the copy in diameter.profiles.sta.

avps:
  - {name: RAT-Type, vendor: 10415, code: 1032, type: Enumerated, mandatory: true, values: {WLAN: 0}}
  - {name: ANID, vendor: 10415, code: 1504, type: UTF8String, mandatory: true}
  - {name: WLAN-Identifier, vendor: 10415, code: 1509, type: Grouped}
  - {name: SSID, vendor: 10415, code: 1524, type: UTF8String}
  - {name: Service-Selection, code: 493, type: UTF8String, mandatory: true}
  - {name: AN-Trusted, vendor: 10415, code: 1503, type: Enumerated, values: {TRUSTED: 0, UNTRUSTED: 1}}
  - {name: APN-Configuration, vendor: 10415, code: 1430, type: Grouped}
  - {name: Context-Identifier, vendor: 10415, code: 1423, type: Unsigned32}
  - {name: Mobile-Node-Identifier, code: 506, type: UTF8String}
  - {name: Subscription-Id, code: 443, type: Grouped}
  - {name: Subscription-Id-Data, code: 444, type: UTF8String}
  - {name: Subscription-Id-Type, code: 450, type: Enumerated, values: {END_USER_E164: 0, END_USER_IMSI: 1}}

# They run before the route's own.
rules:
  - {when: auth, set: RAT-Type, value: WLAN}
  - {when: auth, set: ANID, value: WLAN}
  - {when: auth, copy: Handset-APN, to: Service-Selection}
  # The SSID follows the access point's address or name. The address may have colons of its own.
  - when: auth
    rewrite: Called-Station-Id
    matching: &ssid '(?s)^(?:(?:[[:xdigit:]]{2}:){6}|[^:]{3,}:|:)(.+)$'
    replace: *ssid
    with: '{1}'
    to: WLAN-Identifier/SSID
  # An access point has no use for these, so an accept need not fail for them. The route's rules can still read them.
  - when: accept
    optional: [AN-Trusted, APN-Configuration, Context-Identifier, Mobile-Node-Identifier, Subscription-Id, Service-Selection, RAT-Type, ANID]

results:
  - {vendor: 10415, code: 5001, meaning: user unknown}
  - {vendor: 10415, code: 5004, meaning: roaming not allowed}
  - {vendor: 10415, code: 5450, meaning: no non-3GPP subscription}
  - {vendor: 10415, code: 5451, meaning: no APN subscription}
  - {vendor: 10415, code: 5452, meaning: RAT not allowed}
