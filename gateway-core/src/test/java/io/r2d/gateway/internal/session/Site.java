package io.r2d.gateway.internal.session;

import io.netty.util.NetUtil;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.mappings.internal.Origin;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One gateway's cache and forms, with a clock that the test moves. */
final class Site {
    static final long WALL_MILLIS = 1_800_000_000_000L;
    static final InetAddress SENDER = NetUtil.createInetAddressFromIpAddressString("192.0.2.7");
    static final Nas NAS = new Nas("campus", "ap-1", "", "", null);

    final Config config;
    final SessionStore store;
    final SessionForm forms;
    final Replicas replicas;
    private long now;

    Site(String host) {
        this(host, 0);
    }

    /** A gateway that has run for so many seconds when the wall clock shows {@link #WALL_MILLIS}. */
    Site(String host, int uptime) {
        this(host, uptime, "");
    }

    private Site(String host, int uptime, String more) {
        String text = """
                identity: {host: %s, realm: example.org}
                radius: {clients: [{name: campus, address: 192.0.2.0/24, secret: testing123}]}
                diameter: {peers: [{host: aaa.example.net, connect: "198.51.100.5:3868"}]}
                """.formatted(host);
        try {
            config = ConfigReader.read(Path.of("site.yaml"), text + more, Map.of());
        } catch (ConfigurationException e) {
            throw new AssertionError(e);
        }
        store = new SessionStore(config.sessions(), () -> now);
        forms = new SessionForm(store, () -> config, () -> WALL_MILLIS - 1000L * uptime + now / 1_000_000);
        replicas = new Replicas(store, forms);
        pass(uptime);
    }

    static Site withRoomFor(int sessions) {
        return new Site("gw.example.org", 0, "sessions: {max: %d}".formatted(sessions));
    }

    void pass(long seconds) {
        now += TimeUnit.SECONDS.toNanos(seconds);
    }

    /** An online session, in the cache. */
    Session online(String id, Nas nas) {
        Session session = new Session(id, "", nas, Origin.gateway(config.identity()), 1, nas.group(), SENDER, "alice");
        session.stage = Session.Stage.ONLINE;
        session.lastSeen = now;
        store.keep(session);
        return session;
    }
}
