package io.r2d.gateway.internal.config;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.peer.PeerSettings;
import io.r2d.diameter.internal.peer.PeerTls;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.gateway.internal.route.Target;
import io.r2d.gateway.internal.tls.Credentials;
import io.r2d.gateway.internal.tls.PeerTrust;
import io.r2d.mappings.internal.dictionary.AvpDefinition;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Reads the {@code diameter} section. */
final class DiameterReader {
    private static final int PORT = 3868;
    private static final int MAX_PEERS = 1000;

    private final Identity identity;
    private final Config.Radius radius;
    private final List<String> warnings;
    private final List<Target> targets = new ArrayList<>();
    private final List<Credentials> secured = new ArrayList<>();

    DiameterReader(Identity identity, Config.Radius radius, List<String> warnings) {
        this.radius = radius;
        this.identity = identity;
        this.warnings = warnings;
    }

    /** The peers as routes see them, once the section is read. */
    List<Target> targets() {
        return targets;
    }

    /** The profile is null if no route has one. */
    Config.Diameter read(Setting diameter, @Nullable ProfileReader profile) throws ConfigurationException {
        diameter.withKeys(
                "listen", "tls", "host-ip-address", "timeout", "watchdog", "reconnect", "peers", "avps", "profiles");
        Setting listen = diameter.get("listen");
        Listener listener = listen.isPresent() ? new Listener("diameter.listen", Values.local(listen, "", PORT)) : null;
        List<InetAddress> advertised = new ArrayList<>();
        for (Setting address : diameter.get("host-ip-address").items()) {
            advertised.addAll(Values.resolve(address, address.text().strip()));
        }
        Duration watchdog = Values.duration(diameter.get("watchdog"), "30s", "100ms", "1h");
        Duration reconnect = Values.duration(diameter.get("reconnect"), "30s", "10ms", "24h");
        List<PeerSettings> peers = new ArrayList<>();
        for (Setting entry : diameter.get("peers").items()) {
            peers.add(peer(entry, listener, watchdog, reconnect));
        }
        boolean onlyProxies = !radius.clients().isEmpty() && !radius.servers().isEmpty();
        if ((peers.isEmpty() && !onlyProxies) || peers.size() > MAX_PEERS) {
            throw diameter.get("peers").error("from 1 to " + MAX_PEERS + " peers are needed");
        }
        Duration timeout = Values.duration(diameter.get("timeout"), "4s", "10ms", "2m");
        if (listener == null && diameter.get("tls").isPresent()) {
            throw diameter.get("tls").error("is for diameter.listen; to connect over TLS, set the peer's tls");
        }
        SSLContext tls = listener == null ? null : listenerTls(diameter.get("tls"));
        List<AvpDefinition> declared = new ArrayList<>();
        List<Integer> applications =
                new ArrayList<>(List.of(Application.NASREQ, Application.EAP, Application.ACCOUNTING));
        if (profile != null) {
            // A RADIUS dictionary that is loaded may use the same names, but cannot be allowed to break the profile.
            declared.addAll(new AvpReader(RadiusDictionary.builtIn()).read(profile.avps()));
            applications.add(profile.profile().application());
        }
        declared.addAll(new AvpReader(radius.dictionary()).read(diameter.get("avps")));
        AvpDictionary avps = declared.isEmpty() ? AvpDictionary.BUILT_IN : new AvpDictionary(declared);
        return new Config.Diameter(
                listener, tls, List.copyOf(advertised), timeout, List.copyOf(peers), avps, List.copyOf(applications));
    }

    private @Nullable SSLContext listenerTls(Setting tls) throws ConfigurationException {
        if (tls.isPresent()) {
            return credentials(tls).context();
        }
        List<X509Certificate> authorities = secured.stream()
                .flatMap(peer -> peer.authorities().stream())
                .distinct()
                .toList();
        return secured.isEmpty() ? null : secured.get(0).trusting(authorities).context();
    }

    private Credentials credentials(Setting tls) throws ConfigurationException {
        return TlsReader.read(tls.withKeys("cert", "key", "ca"), warnings);
    }

    private PeerSettings peer(Setting entry, @Nullable Listener listener, Duration watchdog, Duration reconnect)
            throws ConfigurationException {
        entry.withKeys("host", "connect", "priority", "weight", "tls");
        String host = Values.name(entry.get("host"));
        if (host.equalsIgnoreCase(identity.host())) {
            throw entry.get("host").error("is the gateway's own identity.host, so requests would loop");
        }
        if (targets.stream().anyMatch(target -> target.name().equalsIgnoreCase(host))) {
            throw entry.get("host").error("another peer has this host");
        }
        if (radius.servers().stream().anyMatch(server -> server.name().equalsIgnoreCase(host))) {
            throw entry.get("host").error("is also the name of a RADIUS server, so routes could not tell them apart");
        }
        InetSocketAddress connect = entry.get("connect").isPresent() ? Values.remote(entry.get("connect"), PORT) : null;
        if (connect == null && listener == null) {
            throw entry.get("connect").error("is missing, and without diameter.listen the peer cannot connect to us");
        }
        PeerTls tls = null;
        if (entry.get("tls").isPresent()) {
            Credentials credentials = credentials(entry.get("tls"));
            secured.add(credentials);
            tls = new PeerTrust(host, credentials);
        } else if ((connect != null && !isLoopback(connect.getHostString()))
                || (listener != null && !listener.address().getAddress().isLoopbackAddress())) {
            warnings.add(entry.where() + ": passwords and keys will cross the network to " + host
                    + " in clear; set the peer's tls unless the path is protected otherwise");
        }
        targets.add(Values.target(host, entry));
        return new PeerSettings(host, connect, tls, watchdog, reconnect);
    }

    private static boolean isLoopback(String host) {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        return literal == null ? host.equalsIgnoreCase("localhost") : literal.isLoopbackAddress();
    }
}
