package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** r2d connected straight to the Erlang server. */
class DirectIT extends RadclientExchanges {
    @Override
    void connect() throws IOException {
        gateway.start(configuration(server.asPeer())).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void theCerOffersTheThreeApplicationsFromTheRealLocalAddress() {
        ErlangPeer.Decoded cer = server.received("CER", "Origin-Host=" + R2d.HOST);

        assertThat(cer.faults()).isEmpty();
        assertThat(cer.avps())
                .contains(
                        "Host-IP-Address={127,0,0,1}",
                        "Auth-Application-Id=1",
                        "Auth-Application-Id=5",
                        "Acct-Application-Id=3");
    }
}
