package io.r2d.gateway.internal.config;

import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.radius.internal.dictionary.DictionaryException;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.server.ClientTable;
import io.r2d.radius.internal.server.Network;
import io.r2d.radius.internal.server.Port.Service;
import io.r2d.radius.internal.transport.StreamLimits;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the {@code radius} section. */
final class RadiusReader {
    static final int AUTH_PORT = 1812;
    static final int ACCT_PORT = 1813;
    static final int COA_PORT = 3799;

    private static final int TLS_PORT = 2083;
    private static final int MAX_CONNECTIONS = 1_000_000;

    private RadiusReader() {}

    /** With {@code inForce}, the file's own dictionaries are not read. */
    static Config.Radius read(Setting radius, @Nullable RadiusDictionary inForce, List<String> warnings)
            throws ConfigurationException {
        radius.withKeys("auth", "acct", "coa", "tcp", "tls", "connections", "dictionaries", "clients", "servers");
        RadiusDictionary dictionary = inForce != null ? inForce : dictionary(radius.get("dictionaries"));
        List<ServerConfig> servers = ServerReader.read(radius.get("servers"));
        Map<Listener, Service> udp = udp(radius);
        if (radius.get("coa").isPresent() && servers.isEmpty()) {
            throw radius.get("coa").error("is where RADIUS servers send changes, and there are no radius.servers");
        }
        Config.Streams streams = streams(radius, warnings);
        Map<String, ClientConfig> byName = new LinkedHashMap<>();
        Map<Network, ClientConfig> byNetwork = new HashMap<>();
        for (Setting entry : radius.get("clients").items()) {
            ClientConfig client = ClientReader.read(entry, dictionary);
            if (byName.put(client.name(), client) != null) {
                throw entry.get("name").error("another client has this name");
            }
            if (client.requiresTls() && streams.tls().isEmpty()) {
                warnings.add(entry.where() + ": with certificate-name or the secret radsec a client is served only"
                        + " over TLS, and there is no radius.tls");
            }
            for (Network network : client.networks()) {
                ClientConfig other = byNetwork.put(network, client);
                if (other != null && !other.equals(client)) {
                    throw entry.get("address").error(network + " is also the address of client " + other.name());
                }
            }
        }
        if (byName.isEmpty() && servers.isEmpty()) {
            throw radius.get("clients").error("at least one client is needed");
        }
        return new Config.Radius(
                udp, streams, dictionary, List.copyOf(byName.values()), new ClientTable<>(byNetwork), servers);
    }

    private static RadiusDictionary dictionary(Setting list) throws ConfigurationException {
        List<Path> files = new ArrayList<>();
        for (Setting item : list.items()) {
            files.add(Values.path(item));
        }
        try {
            return RadiusDictionary.load(files);
        } catch (DictionaryException e) {
            throw list.error(Objects.toString(e.getMessage()));
        }
    }

    /** A gateway that serves only Diameter equipment opens no port for clients unless it is told to. */
    private static Map<Listener, Service> udp(Setting radius) throws ConfigurationException {
        Map<Listener, Service> udp = new LinkedHashMap<>();
        boolean hasClients = !radius.get("clients").items().isEmpty();
        if (hasClients || radius.get("auth").isPresent()) {
            addListeners(radius.get("auth"), "radius.auth", AUTH_PORT, Service.AUTH, udp);
        }
        if (hasClients || radius.get("acct").isPresent()) {
            addListeners(radius.get("acct"), "radius.acct", ACCT_PORT, Service.ACCT, udp);
        }
        if (radius.get("coa").isPresent()) {
            addListeners(radius.get("coa"), "radius.coa", COA_PORT, Service.COA, udp);
        }
        return udp;
    }

    /** An address that is under both keys serves both. */
    private static void addListeners(Setting list, String key, int port, Service service, Map<Listener, Service> udp)
            throws ConfigurationException {
        for (Setting item : orDefault(list)) {
            InetSocketAddress address = Values.local(item, "0.0.0.0", port);
            Listener auth = new Listener("radius.auth", address);
            if (service == Service.ACCT && address.getPort() != 0 && udp.containsKey(auth)) {
                udp.put(auth, Service.BOTH);
            } else if (udp.put(new Listener(key, address), service) != null) {
                throw item.error("is listed twice");
            }
        }
    }

    private static Config.Streams streams(Setting radius, List<String> warnings) throws ConfigurationException {
        Setting tls = radius.get("tls").withKeys("listen", "cert", "key", "ca");
        Setting connections =
                radius.get("connections").withKeys("max", "per-address", "handshake-timeout", "idle-timeout");
        Set<InetSocketAddress> taken = new HashSet<>();
        return new Config.Streams(
                listeners(radius.get("tcp").items(), "radius.tcp", AUTH_PORT, taken),
                listeners(
                        tls.isPresent() ? orDefault(tls.get("listen")) : List.of(),
                        "radius.tls.listen",
                        TLS_PORT,
                        taken),
                tls.isPresent() ? TlsReader.read(tls, warnings).context() : null,
                new StreamLimits(
                        Values.number(connections.get("max"), 4096, 1, MAX_CONNECTIONS),
                        Values.number(connections.get("per-address"), 64, 1, MAX_CONNECTIONS),
                        Values.duration(connections.get("handshake-timeout"), "10s", "100ms", "2m"),
                        Values.duration(connections.get("idle-timeout"), "15m", "1s", "365d")));
    }

    private static List<Listener> listeners(List<Setting> items, String key, int port, Set<InetSocketAddress> taken)
            throws ConfigurationException {
        List<Listener> listeners = new ArrayList<>();
        for (Setting item : items) {
            InetSocketAddress address = Values.local(item, "0.0.0.0", port);
            if (address.getPort() != 0 && !taken.add(address)) {
                throw item.error("is listed twice under radius.tcp and radius.tls.listen");
            }
            listeners.add(new Listener(key, address));
        }
        return List.copyOf(listeners);
    }

    /** An empty list stands for one item with its default. */
    private static List<Setting> orDefault(Setting list) {
        return list.items().isEmpty() ? List.of(list) : list.items();
    }
}
