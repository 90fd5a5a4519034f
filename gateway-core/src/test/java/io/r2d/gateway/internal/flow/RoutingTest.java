package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            realm: "*.example.net"                      | User-Name = a@b@WLAN.Example.NET           | 0
            realm: "*.example.net"                      | User-Name = a@example.net                  | 1
            realm: [example.com, example.net]           | User-Name = a@example.net                  | 0
            realm: example.net                          | User-Name = example.net                    | 1
            client: campus                              | User-Name = a                              | 0
            client: [spare, other]                      | User-Name = a                              | 1
            from: radius                                | User-Name = a                              | 0
            kind: auth                                  | User-Name = a                              | 0
            kind: auth                                  | Acct-Status-Type = Start                   | 1
            kind: acct                                  | Acct-Status-Type = Start                   | 0
            attribute: {Called-Station-Id: "*:guest"}   | Called-Station-Id = "ap:guest"             | 0
            attribute: {Called-Station-Id: "*"}         | User-Name = a                              | 1
            attribute: {NAS-Port-Type: Ethernet}        | NAS-Port-Type = 15                         | 0
            attribute: {NAS-Port-Type: 15}              | NAS-Port-Type = Ethernet                   | 0
            attribute: {NAS-IP-Address: "192.0.2.*"}    | NAS-IP-Address = 192.0.2.7                 | 0
            attribute: {Tunnel-Type: VLAN}              | Tunnel-Type:1 = 13                         | 0
            attribute: {Cisco-AVPair: b}                | Cisco-AVPair = a, Cisco-AVPair = b         | 0
            client: campus, realm: example.com          | User-Name = a@example.net                  | 1
            """)
    void theFirstRouteWhoseConditionsAllHoldWins(String match, String request, int route) {
        Bench bench = new Bench("routes: [{match: {" + match + "}, to: [aaa.example.net]}, {to: [bbb.example.net]}]");

        assertThat(bench.send(request).parcel.route().name()).isEqualTo("routes[" + route + "]");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 5})
    void aWronglySizedAttributeMatchesNothing(int size) {
        Bench bench = new Bench("routes: [{match: {attribute: {Tunnel-Type: VLAN}}, to: [aaa.example.net]}]");

        assertThat(bench.send(PAP, Attribute.of(64, new byte[size])).transaction.cause())
                .isEqualTo(Cause.NO_ROUTE);
    }

    @Test
    void destinationRealmIsTheRoutesThenTheUsersThenThePeers() {
        Bench bench = new Bench(
                "routes: [{match: {client: spare}, to: [aaa.example.net], destination-realm: core.example}, {to: [aaa.example.net]}]");

        assertThat(List.of(
                        bench.send("User-Name = a@Example.COM"),
                        bench.send("User-Name = a"),
                        bench.from("spare").send(PAP)))
                .extracting(trip -> trip.message.text(KnownAvp.DESTINATION_REALM))
                .containsExactly("example.com", "example.net", "core.example");
    }

    @Test
    void accountingMayHaveServersOfItsOwnWhileTheStrGoesToTheLogins() {
        Bench bench = new Bench("routes: [{match: {kind: acct}, to: [bbb.example.net]}, {to: [aaa.example.net]}]");
        Trip stop = bench.send("Acct-Status-Type = Stop", bench.logIn().lastClass())
                .answerAs(new Identity("bbb.example.net", "example.net"), Result.SUCCESS);

        assertThat(stop.parcel.anchor()).isNull();
        assertThat(bench.strs().get(0).text(KnownAvp.DESTINATION_HOST)).isEqualTo("aaa.example.net");
    }

    @Test
    void accountingOnHasNoRealmAndStillFindsARoute() {
        Bench bench = new Bench("routes: [{match: {realm: example.net}, to: [aaa.example.net]}]");

        assertThat(bench.send("Acct-Status-Type = Accounting-On").parcel.route().name())
                .isEqualTo("routes[0]");
    }
}
