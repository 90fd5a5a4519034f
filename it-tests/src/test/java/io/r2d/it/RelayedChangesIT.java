package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The Erlang server's changes, relayed to r2d by freeDiameterd. */
class RelayedChangesIT extends ServerChanges {
    @Override
    void connect() throws IOException {
        FreeDiameter relay = new FreeDiameter(LAB, server);
        gateway.start(configuration(FreeDiameter.HOST, relay.port)).waitUntilReady();
        relay.waitForPeer(R2d.HOST);
    }

    @Test
    void anAnswerHasNoRouteRecordButTheOneThatTheRelayAdds() throws IOException {
        assertThat(server.change("ASR", online("routed").login()).values("Route-Record"))
                .containsExactly(R2d.HOST);
    }
}
