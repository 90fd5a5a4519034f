package io.r2d.gateway.internal.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # wide | token | access | Host              | Authorization | status
            false | ''    | READ   | 127.0.0.1:9812    | ''            | 200
            false | ''    | READ   | LocalHost         | ''            | 200
            false | ''    | READ   | [::1]:9812        | ''            | 200
            false | ''    | READ   | evil.example      | ''            | 403
            false | ''    | READ   | 127.0.0.1.example | ''            | 403
            false | ''    | READ   | localhost.example | ''            | 403
            false | ''    | READ   | 192.0.2.1         | ''            | 403
            false | ''    | READ   | ''                | ''            | 403
            false | ''    | PAGE   | evil.example      | ''            | 403
            false | ''    | PROBE  | evil.example      | ''            | 200
            false | ''    | CHANGE | localhost         | 'Bearer '     | 403
            false | right | READ   | localhost         | ''            | 200
            false | right | READ   | evil.example      | ''            | 403
            false | right | READ   | gw.example.org    | Bearer right  | 200
            false | right | CHANGE | localhost         | ''            | 401
            false | right | CHANGE | localhost         | Bearer righ   | 401
            false | right | CHANGE | localhost         | Bearer right2 | 401
            false | right | CHANGE | localhost         | Digest right  | 401
            false | right | CHANGE | localhost         | bearer right  | 200
            true  | right | READ   | localhost         | ''            | 401
            true  | right | READ   | gw.example.org    | Bearer right  | 200
            true  | right | PAGE   | gw.example.org    | ''            | 200
            true  | right | PROBE  | gw.example.org    | ''            | 200
            # A reload has taken the token away, and the socket is still wide.
            true  | ''    | READ   | localhost         | 'Bearer '     | 403
            """)
    void admitsByBindingTokenAndHost(
            boolean wide, String token, Endpoint.Access access, String host, String authorization, int status) {
        HttpHeaders headers = new DefaultHttpHeaders().set("Host", host).set("Authorization", authorization);
        int got = 200;
        try {
            new Guard(wide, () -> token).check(access, headers);
        } catch (Refusal refusal) {
            got = ((Response.Whole) refusal.response()).status().code();
        }
        assertThat(got).isEqualTo(status);
    }
}
