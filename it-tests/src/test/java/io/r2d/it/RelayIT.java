package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** r2d connected to freeDiameterd, which relays by realm to the Erlang server. */
class RelayIT extends RadclientExchanges {
    @Override
    void connect() throws IOException {
        FreeDiameter relay = new FreeDiameter(LAB, server);

        // Without the route, a request with no realm in it would be addressed to the relay's own.
        gateway.start(configuration(relay.asPeer())
                        + "routes: [{to: [%s], destination-realm: %s}]\n"
                                .formatted(FreeDiameter.HOST, ErlangServer.REALM))
                .waitUntilReady();
        relay.waitForPeer(R2d.HOST);
    }

    @Test
    void theRelayRecordsTheGatewayInTheRoute() throws IOException {
        assertThat(nas.login("frank@example.net").code()).isEqualTo("Access-Accept");

        assertThat(server.received("AAR", "User-Name=frank@example.net").values("Route-Record"))
                .containsExactly(R2d.HOST);
    }
}
