package io.r2d.gateway.internal.config;

import static io.r2d.gateway.internal.config.Samples.errorOf;
import static io.r2d.gateway.internal.config.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerKeysTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            radius | servers: [{name: a, secret: x}] | 3: radius.servers[0].auth | auth, acct or both
            radius | servers: [{name: a, auth: 192.0.2.1}] | 3: radius.servers[0].secret | is missing
            radius | servers: [{name: a, auth: 192.0.2.1, secret: radsec}] | 3: radius.servers[0].secret | no secret
            radius | servers: [{name: a, acct: "192.0.2.1:0", secret: x}] | 3: radius.servers[0].acct | port 0
            radius | servers: [{name: a, aut: 192.0.2.1}] | 3: radius.servers[0].aut | did you mean auth?
            radius | servers: [{name: aaa.example.net, auth: 192.0.2.1, secret: x}] | 8: diameter.peers[0].host | server
            radius | coa: 127.0.0.1 | 3: radius.coa | no radius.servers
            client | coa: {port: 0} | 4: radius.clients[0].coa.port | from 1 to 65535
            client | coa: {mode: pusk} | 4: radius.clients[0].coa.mode | did you mean push?
            client | coa: {secret: radsec} | 4: radius.clients[0].coa.secret | no secret
            client | coa: {attributes: [User-Password]} | 4: radius.clients[0].coa.attributes[0] | cannot name a session
            client | coa: {attributes: [NAS-Identifier]} | 4: radius.clients[0].coa.attributes | every session
            """)
    void aWrongEntryIsReportedWithFileLineAndKey(String place, String entry, String where, String problem) {
        assertThat(errorOf(with(place, entry)))
                .startsWith("gw.yaml:" + where + ": ")
                .contains(problem);
    }

    @Test
    void namesAreUniqueAndARouteLeadsToOneKindOfTarget() {
        String server = "{name: a, auth: 192.0.2.1, secret: x}";
        String file = with("radius", "servers: [" + server + "]");

        assertThat(errorOf(file.replace(server, server + ", " + server))).contains("servers[1].name: another server");
        assertThat(errorOf(file + "routes: [{to: [a, aaa.example.net]}]")).contains("routes[0].to: ", "not both");
        assertThat(errorOf(file + "routes: [{match: {from: diameter}, to: aaa.example.net}]"))
                .contains("must name RADIUS servers");
    }
}
