package io.r2d.gateway.internal.config;

import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.server.Client.Signing;
import io.r2d.radius.internal.server.ClientTable;
import io.r2d.radius.internal.server.Network;
import io.r2d.radius.internal.server.Port.Service;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code radius} section. */
final class RadiusReader {
    private static final int AUTH_PORT = 1812;
    private static final int ACCT_PORT = 1813;

    private RadiusReader() {}

    static Config.Radius read(Setting radius) throws ConfigurationException {
        radius.withKeys("auth", "acct", "tcp", "tls", "dictionaries", "clients", "servers");
        for (String key : List.of("tcp", "tls", "dictionaries", "servers")) {
            Values.unsupported(radius.get(key));
        }
        Map<Listener, Service> udp = new LinkedHashMap<>();
        addListeners(radius.get("auth"), "radius.auth", AUTH_PORT, Service.AUTH, udp);
        addListeners(radius.get("acct"), "radius.acct", ACCT_PORT, Service.ACCT, udp);
        Map<String, ClientConfig> byName = new LinkedHashMap<>();
        Map<Network, ClientConfig> byNetwork = new HashMap<>();
        for (Setting entry : radius.get("clients").items()) {
            ClientConfig client = client(entry);
            if (byName.put(client.name(), client) != null) {
                throw entry.get("name").error("another client has this name");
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
                udp, RadiusDictionary.builtIn(), List.copyOf(byName.values()), new ClientTable<>(byNetwork));
    }

    /** An address that is under both keys serves both. */
    private static void addListeners(Setting list, String key, int port, Service service, Map<Listener, Service> udp)
            throws ConfigurationException {
        for (Setting item : list.items().isEmpty() ? List.of(list) : list.items()) {
            InetSocketAddress address = Values.local(item, "0.0.0.0", port);
            Listener auth = new Listener("radius.auth", address);
            if (service == Service.ACCT && address.getPort() != 0 && udp.containsKey(auth)) {
                udp.put(auth, Service.BOTH);
            } else if (udp.put(new Listener(key, address), service) != null) {
                throw item.error("is listed twice");
            }
        }
    }

    private static ClientConfig client(Setting entry) throws ConfigurationException {
        entry.withKeys(
                "name",
                "address",
                "secret",
                "secret-file",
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
        for (Setting address : entry.get("address").items()) {
            networks.addAll(Values.networks(address));
        }
        if (networks.isEmpty()) {
            throw entry.get("address").error("is missing");
        }
        Signing signing = switch (Values.oneOf(entry.get("require-message-authenticator"), "auto", "true", "false")) {
            case "true" -> Signing.ALWAYS;
            case "false" -> Signing.NEVER;
            default -> Signing.AUTO;
        };
        return new ClientConfig(
                name,
                List.copyOf(networks),
                Values.secret(entry),
                Values.oneOf(entry.get("role"), "proxy", "nas").equals("nas"),
                entry.get("group").isPresent() ? Values.label(entry.get("group")) : name,
                signing,
                Values.bool(entry.get("sign-replies"), true),
                entry.get("origin-host").isPresent() ? Values.originHost(entry.get("origin-host")) : "",
                charset(entry.get("charset")),
                Values.bool(entry.get("session-class"), true),
                Values.bool(entry.get("accounting-on-ends-sessions"), true));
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
