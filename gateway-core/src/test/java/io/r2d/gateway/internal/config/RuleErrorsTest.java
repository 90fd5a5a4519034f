package io.r2d.gateway.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleErrorsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            when: auth, dorp: Filter-Id                                 | .dorp     | did you mean drop?
            when: acept, drop: Filter-Id                                | .when     | did you mean accept?
            drop: Filter-Id                                             | .when     | is missing
            when: auth, drop: Filter-Id, optional: Up                   | ""        | exactly one of
            when: auth, drop: Filter-Id, to: Up                         | .to       | unknown key
            when: auth, drop: [Up, Filtre-Id]                           | .drop[1]  | did you mean Filter-Id?
            when: auth, copy: Up, to: AMBR/RAT-Typ                      | .to       | did you mean RAT-Type?
            when: auth, copy: Up                                        | .to       | is missing
            when: auth, set: Label, value: '{User-Nme}'                 | .set      | did you mean User-Name?
            when: auth, set: RAT-Type, value: WLNA                      | .set      | did you mean WLAN?
            when: auth, set: Up, value: 4294967296                      | .set      | a number that fits
            when: auth, set: Label, value: ''                           | .set      | use drop
            when: auth, map: Up, values: {one: 1}                       | .values.one | a number that fits
            when: auth, map: RAT-Type, values: {0: 1, WLAN: 1}          | .values.WLAN | is given twice
            when: auth, rewrite: Label, replace: '(a)\\1', with: b      | .replace  | not a regular expression
            when: auth, rewrite: Label, replace: '(a)', with: '{2}'     | .rewrite  | from {0} to {1}
            when: auth, drop: Label, matching: '(a{99}){99}'            | .matching | more than 1000 steps
            when: auth, drop: Attr-256                                  | .drop     | expected a number such as
            when: auth, drop: Attr-241.26.9                             | .drop     | only extended ones
            when: auth, drop: User-Password/AVP-1                       | .drop     | is no group
            when: acct, drop: Acct-Input-Octets                         | .drop     | 64-bit counter
            when: accept, set: NAS-Port, value: 1                       | .set      | has no place
            when: reject, add: Cisco-AVPair, value: a=b                 | .add      | has no place
            when: reject, map: Result-Code, values: {4001: 2001}        | .values.4001 | only give a failure
            when: reject, set: AVP-268, value: 1001                     | .set      | only give a failure
            when: auth, set: Result-Code, value: 4001                   | .set      | a request has no
            when: answer, drop: Result-Code                             | .drop     | is protected
            when: answer, drop: Experimental-Result/Experimental-Result-Code | .drop | is protected
            when: answer, rename: Session-Id, to: Label                 | .rename   | is protected
            when: auth, set: Destination-Realm, value: a.example        | .set      | is protected
            when: auth, set: Auth-Request-Type, value: 2                | .set      | is protected
            when: auth, set: Service-Type, value: 17                    | .set      | Authorize-Only
            when: accept, add: Class, value: x                          | .add      | is protected
            when: auth, drop: Attr-2                                    | .drop     | is protected
            when: auth, drop: MS-CHAP-Challenge                         | .drop     | is protected
            when: auth, drop: Digest-Response                           | .drop     | cannot be dropped
            when: auth, rename: Digest-Response, to: Key                | .rename   | a credential in a request
            when: auth, drop: Vendor-Specific                           | .drop     | holds other values
            when: auth, copy: User-Password, to: Label                  | .copy     | is not masked
            when: accept, add: Reply-Message, value: '{Key}'            | .add      | is not masked
            when: accept, copy: Tunneling, to: Label                    | .copy     | holds other values
            """)
    void aWrongRuleIsReportedWithFileLineAndKey(String rule, String key, String problem) {
        assertThat(Samples.errorOf(Ruled.file("aaa.example.net", "when: auth, drop: Up", rule)))
                .startsWith("gw.yaml:12: routes[0].rules[1]" + key + ": ")
                .contains(problem);
    }

    @ParameterizedTest
    @CsvSource({"drop: Up", "drop: Tunneling", "drop: AVP-1234", "mandatory: Filter-Id"})
    void aProxyHasOnlyAttributes(String rule) {
        assertThat(Samples.errorOf(Ruled.file("old", "when: auth, " + rule))).contains("only Diameter has");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            name: A, code: 300, type: Unsinged32                      | type     | did you mean Unsigned32?
            name: A, code: 2, type: OctetString                       | code     | from 256
            name: A, code: 464, type: OctetString                     | code     | has this number
            name: A, vendor: 311, code: 16, type: OctetString         | code     | has this number
            name: filter-id, code: 300, type: OctetString             | name     | has this name
            name: A/B, code: 300, type: OctetString                   | name     | letters, digits and hyphens
            name: A, code: 300, type: Time, values: {B: 1}            | values   | is only for
            name: A, code: 300, type: Unsigned32, values: {B: -1}     | values.B | from 0 to 4294967295
            """)
    void aWrongDeclarationIsReportedWithFileLineAndKey(String avp, String key, String problem) {
        assertThat(Samples.errorOf(Samples.with("diameter", "avps: [{" + avp + "}]")))
                .startsWith("gw.yaml:6: diameter.avps[0]." + key + ": ")
                .contains(problem);
    }
}
