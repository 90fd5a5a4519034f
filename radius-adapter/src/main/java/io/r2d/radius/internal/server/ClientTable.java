package io.r2d.radius.internal.server;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the client for a source address. The longest prefix wins. Immutable. */
public final class ClientTable<C extends Client> {
    private final Map<Network, C> clients;
    private final int[] ipv4Prefixes;
    private final int[] ipv6Prefixes;

    public ClientTable(Map<Network, C> clients) {
        this.clients = new HashMap<>(clients);
        this.ipv4Prefixes = prefixes(clients.keySet(), Inet4Address.class);
        this.ipv6Prefixes = prefixes(clients.keySet(), Inet6Address.class);
    }

    public @Nullable C find(InetAddress address) {
        int[] prefixes = address instanceof Inet4Address ? ipv4Prefixes : ipv6Prefixes;
        for (int i = prefixes.length - 1; i >= 0; i--) {
            C client = clients.get(Network.of(address, prefixes[i]));
            if (client != null) {
                return client;
            }
        }
        return null;
    }

    private static int[] prefixes(Set<Network> networks, Class<? extends InetAddress> family) {
        return networks.stream()
                .filter(network -> family.isInstance(network.base()))
                .mapToInt(Network::prefix)
                .distinct()
                .sorted()
                .toArray();
    }
}
