package io.r2d.gateway.internal.config;

import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.server.Client.Signing;
import io.r2d.radius.internal.server.ClientTable;
import io.r2d.radius.internal.server.Network;
import io.r2d.radius.internal.server.Port.Service;
import io.r2d.radius.internal.transport.StreamLimits;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the {@code radius} section. */
final class RadiusReader {
    private static final int AUTH_PORT = 1812;
    private static final int ACCT_PORT = 1813;
    private static final int TLS_PORT = 2083;
    private static final int MAX_CONNECTIONS = 1_000_000;

    private RadiusReader() {}

    static Config.Radius read(Setting radius, List<String> warnings) throws ConfigurationException {
        radius.withKeys("auth", "acct", "tcp", "tls", "connections", "dictionaries", "clients", "servers");
        for (String key : List.of("dictionaries", "servers")) {
            Values.unsupported(radius.get(key));
        }
        Map<Listener, Service> udp = new LinkedHashMap<>();
        addListeners(radius.get("auth"), "radius.auth", AUTH_PORT, Service.AUTH, udp);
        addListeners(radius.get("acct"), "radius.acct", ACCT_PORT, Service.ACCT, udp);
        Config.Streams streams = streams(radius, warnings);
        Map<String, ClientConfig> byName = new LinkedHashMap<>();
        Map<Network, ClientConfig> byNetwork = new HashMap<>();
        for (Setting entry : radius.get("clients").items()) {
            ClientConfig client = client(entry);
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
        if (byName.isEmpty()) {
            throw radius.get("clients").error("at least one client is needed");
        }
        return new Config.Radius(
                udp, streams, RadiusDictionary.builtIn(), List.copyOf(byName.values()), new ClientTable<>(byNetwork));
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

    private static ClientConfig client(Setting entry) throws ConfigurationException {
        entry.withKeys(
                "name",
                "address",
                "secret",
                "secret-file",
                "certificate-name",
                "role",
                "group",
                "require-message-authenticator",
                "sign-replies",
                "origin-host",
                "charset",
                "session-class",
                "accounting-on-ends-sessions",
                "coa");
        Values.unsupported(entry.get("coa"));
        String name = Values.label(entry.get("name"));
        List<Network> networks = new ArrayList<>();
        List<String> knownNames = new ArrayList<>(List.of(name));
        for (Setting address : entry.get("address").items()) {
            networks.addAll(Values.networks(address));
            if (Values.isHostName(address.text().strip())) {
                knownNames.add(address.text().strip());
            }
        }
        if (networks.isEmpty()) {
            throw entry.get("address").error("is missing");
        }
        Signing signing = switch (Values.oneOf(entry.get("require-message-authenticator"), "auto", "true", "false")) {
            case "true" -> Signing.ALWAYS;
            case "false" -> Signing.NEVER;
            default -> Signing.AUTO;
        };
        String originHost = entry.get("origin-host").isPresent() ? Values.originHost(entry.get("origin-host")) : "";
        if (!originHost.isEmpty() && !originHost.equals(ClientConfig.DNS)) {
            knownNames.add(originHost);
        }
        String certificateName = certificateName(entry.get("certificate-name"));
        boolean hasSecret =
                entry.get("secret").isPresent() || entry.get("secret-file").isPresent();
        return new ClientConfig(
                name,
                List.copyOf(networks),
                hasSecret || certificateName.isEmpty() ? Values.secret(entry) : Secret.of(Secret.RADSEC),
                Values.oneOf(entry.get("role"), "proxy", "nas").equals("nas"),
                entry.get("group").isPresent() ? Values.label(entry.get("group")) : name,
                signing,
                Values.bool(entry.get("sign-replies"), true),
                originHost,
                charset(entry.get("charset")),
                Values.bool(entry.get("session-class"), true),
                Values.bool(entry.get("accounting-on-ends-sessions"), true),
                certificateName,
                List.copyOf(knownNames));
    }

    private static String certificateName(Setting setting) throws ConfigurationException {
        String name = setting.text("").strip();
        if (setting.isPresent() && (name.isEmpty() || name.contains("*"))) {
            throw setting.error("expected one name or IP address, with no wildcard");
        }
        return name;
    }

    private static Charset charset(Setting setting) throws ConfigurationException {
        String name = setting.text("utf-8").strip();
        try {
            Charset charset = Charset.forName(name.equalsIgnoreCase("latin-1") ? "iso-8859-1" : name);
            if (charset.canEncode() && Arrays.equals("a@".getBytes(charset), new byte[] {'a', '@'})) {
                return charset;
            }
            throw setting.error("expected a charset that includes ASCII");
        } catch (IllegalArgumentException e) {
            throw setting.error("unknown charset; expected one such as utf-8, iso-8859-1 or windows-1252");
        }
    }
}
