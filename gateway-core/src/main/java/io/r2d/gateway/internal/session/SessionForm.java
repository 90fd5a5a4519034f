package io.r2d.gateway.internal.session;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.stored.FormReader;
import io.r2d.gateway.internal.stored.FormWriter;
import io.r2d.gateway.internal.stored.UnreadableException;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.sim.Fact;
import io.r2d.mappings.internal.sim.Facts;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A session as bytes, for the spool and for other gateways. It holds no password or key, for a session holds none.
 * Times are stored by the wall clock, and routes by what will find them again in another configuration.
 */
public final class SessionForm {
    static final int VERSION = 1;

    /** Keeps the arithmetic on times from overflowing, whatever is stored. */
    private static final long CENTURY_MILLIS = TimeUnit.DAYS.toMillis(36_500);

    private final SessionStore store;
    private final Supplier<Config> config;
    private final LongSupplier wallMillis;

    public SessionForm(SessionStore store, Supplier<Config> config, LongSupplier wallMillis) {
        this.store = store;
        this.config = config;
        this.wallMillis = wallMillis;
    }

    public byte[] write(Session session) {
        FormWriter out = new FormWriter(VERSION);
        out.text(session.id()).text(session.parent().equals(session.id()) ? "" : session.parent());
        session.nas().write(out);
        // The gateway's own name is left out: whichever gateway goes on with the session does so in its own.
        out.text(
                session.origin().trail().isEmpty()
                        ? ""
                        : session.origin().identity().host());
        out.number(session.application());
        long epoch = epoch();
        synchronized (session) {
            out.text(session.client)
                    .address(session.source)
                    .text(session.user())
                    .text(session.alias);
            out.text(session.stage.name())
                    .flag(session.conversing)
                    .flag(session.accepted)
                    .flag(session.stateless);
            out.flag(session.disconnected).flag(session.resumed).flag(session.owesStr);
            out.text(session.predecessor).bytes(Dossier.identification(session.dossier));
            write(out, session.serverState == null ? List.of() : List.of(session.serverState));
            write(out, session.serverClasses());
            write(out, session.login);
            write(out, session.accounting);
            write(out, session.facts);
            write(out, session.unverified);
            out.number(toWall(session.lastSeen, epoch)).number(toWall(session.runsOutAt, epoch));
            out.flag(session.ledger != null);
            if (session.ledger != null) {
                session.ledger.write(out, TimeUnit.MILLISECONDS.toSeconds(epoch));
            }
        }
        return out.finish();
    }

    /** A session of its own, which is in no cache. */
    public Session read(byte[] form) throws UnreadableException {
        FormReader in = new FormReader(form, VERSION);
        String id = in.text();
        String parent = in.text();
        Nas nas = store.shared(Nas.read(in));
        String host = in.text();
        Identity gateway = config.get().identity();
        Origin origin = store.shared(host.isEmpty() ? Origin.gateway(gateway) : Origin.nas(host, gateway));
        int application = (int) in.number();
        Session session = new Session(id, parent, nas, origin, application, in.text(), in.address(), in.text());
        long epoch = epoch();
        session.alias = in.text();
        session.stage = in.oneOf(Session.Stage.class);
        session.conversing = in.flag();
        session.accepted = in.flag();
        session.stateless = in.flag();
        session.disconnected = in.flag();
        session.resumed = in.flag();
        session.owesStr = in.flag();
        session.predecessor = in.text();
        session.dossier = Dossier.withIdentification(session.dossier, Identification.checked(in.bytes()));
        List<byte[]> state = values(in);
        session.serverState = state.isEmpty() ? null : state.get(0);
        session.dossier = Dossier.withClasses(session.dossier, values(in));
        session.login = anchor(in);
        session.accounting = anchor(in);
        session.facts = facts(in);
        session.unverified = facts(in);
        session.lastSeen = fromWall(in.number(), epoch);
        session.runsOutAt = fromWall(in.number(), epoch);
        session.ledger = in.flag() ? Ledger.read(in, TimeUnit.MILLISECONDS.toSeconds(epoch)) : null;
        return session;
    }

    public byte[] write(Restart restart) {
        FormWriter out = new FormWriter(VERSION);
        restart.nas().write(out);
        return out.text(restart.client())
                .address(restart.sender())
                .text(restart.called())
                .text(restart.own())
                .number(toWall(restart.at(), epoch()))
                .finish();
    }

    public Restart readRestart(byte[] form) throws UnreadableException {
        FormReader in = new FormReader(form, VERSION);
        return new Restart(Nas.read(in), in.text(), in.address(), in.text(), in.text(), fromWall(in.number(), epoch()));
    }

    /** When the store's clock stood at zero, in Unix milliseconds. */
    private long epoch() {
        return wallMillis.getAsLong() - TimeUnit.NANOSECONDS.toMillis(store.now());
    }

    private static long toWall(long nanos, long epoch) {
        return nanos == Session.NEVER ? -1 : epoch + TimeUnit.NANOSECONDS.toMillis(nanos);
    }

    private static long fromWall(long millis, long epoch) {
        return millis < 0 ? Session.NEVER : TimeUnit.MILLISECONDS.toNanos(Math.min(millis - epoch, CENTURY_MILLIS));
    }

    private static void write(FormWriter out, List<byte[]> values) {
        out.number(values.size());
        values.forEach(out::bytes);
    }

    private static List<byte[]> values(FormReader in) throws UnreadableException {
        List<byte[]> values = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            values.add(in.bytes());
        }
        return List.copyOf(values);
    }

    private static void write(FormWriter out, @Nullable Anchor anchor) {
        out.flag(anchor != null);
        if (anchor != null) {
            Identity server = anchor.server();
            out.text(anchor.route().name())
                    .text(anchor.route().destinationRealm())
                    .text(anchor.via());
            out.text(server == null ? "" : server.host()).text(server == null ? "" : server.realm());
        }
    }

    private @Nullable Anchor anchor(FormReader in) throws UnreadableException {
        if (!in.flag()) {
            return null;
        }
        String name = in.text();
        String realm = in.text();
        String via = in.text();
        Identity server = new Identity(in.text(), in.text());
        Route route = Route.findAgain(config.get().routes(), name, realm, via);
        return route == null
                ? null
                : store.shared(new Anchor(route, via, server.host().isEmpty() ? null : server));
    }

    private static void write(FormWriter out, Facts facts) {
        for (Map<Fact, String> said : List.of(facts.handset(), facts.network())) {
            out.number(said.size());
            said.forEach((fact, value) -> out.text(fact.name()).text(value));
        }
    }

    private static Facts facts(FormReader in) throws UnreadableException {
        Facts facts = new Facts(said(in), said(in));
        return facts.isEmpty() ? Facts.NONE : facts;
    }

    private static Map<Fact, String> said(FormReader in) throws UnreadableException {
        int count = in.count();
        Map<Fact, String> said = count == 0 ? Map.of() : new EnumMap<>(Fact.class);
        for (int i = 0; i < count; i++) {
            said.put(in.oneOf(Fact.class), in.text());
        }
        return said;
    }
}
