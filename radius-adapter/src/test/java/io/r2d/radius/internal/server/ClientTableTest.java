package io.r2d.radius.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientTableTest {
    private final ClientTable<FakeClient> table = new ClientTable<>(Map.of(
            network("0.0.0.0", 0), FakeClient.named("any"),
            network("192.0.2.0", 24), FakeClient.named("campus"),
            network("192.0.2.201", 26), FakeClient.named("lab"),
            Network.of(NetUtil.createInetAddressFromIpAddressString("192.0.2.200")), FakeClient.named("switch"),
            network("2001:db8::", 33), FakeClient.named("six")));

    @ParameterizedTest
    @CsvSource({
        "192.0.2.200, switch",
        "192.0.2.192, lab",
        "192.0.2.255, lab",
        "192.0.2.191, campus",
        "198.51.100.1, any",
        "::ffff:192.0.2.200, switch",
        "2001:db8:7fff::1, six",
        "2001:db8:8000::1,"
    })
    void theLongestPrefixOfTheSameFamilyWins(String address, String name) throws Exception {
        FakeClient found = table.find(InetAddress.getByName(address));
        assertThat(found == null ? null : found.name()).isEqualTo(name);
    }

    @Test
    void aNetworkDropsTheBitsBeyondItsPrefix() {
        assertThat(network("192.0.2.201", 26)).hasToString("192.0.2.192/26");
        assertThat(network("2001:db8:ffff::1", 33)).hasToString("2001:db8:8000::/33");
    }

    private static Network network(String address, int prefix) {
        return Network.of(NetUtil.createInetAddressFromIpAddressString(address), prefix);
    }
}
