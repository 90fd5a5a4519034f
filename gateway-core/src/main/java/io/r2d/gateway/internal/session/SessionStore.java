package io.r2d.gateway.internal.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.session.Session.Handle;
import io.r2d.gateway.internal.session.Session.Stage;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.Verdict;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sessions, by Session-Id and by the keys that stand in for a Class. Safe on any thread. */
public final class SessionStore {
    /** How long a challenge waits for its response, unless the server gives longer. */
    static final Duration CONVERSATION = Duration.ofMinutes(2);

    /** How long an ended session stays, so that repeated and late records still find it. */
    static final Duration LINGER = Duration.ofMinutes(5);

    /** Added to the granted time, so that the NAS's own Stop or renewal comes first. */
    static final Duration GRACE = Duration.ofSeconds(5);

    /** A login's two names and its records' latest keys. */
    private static final int MAX_KEYS = 4;

    private static final int NO_STATE_MAINTAINED = 1;

    private final Cache<String, Session> sessions;
    private final Map<Handle, Session> index = new ConcurrentHashMap<>();
    private final BlockingQueue<Session> runOut;
    private final SessionIds ids;
    private final LongSupplier clock;
    private final long idle;

    public SessionStore(Config.Sessions limits, LongSupplier nanoTime) {
        long zero = nanoTime.getAsLong();
        this.clock = () -> nanoTime.getAsLong() - zero;
        this.idle = limits.idleTimeout().toNanos();
        this.ids = new SessionIds(Instant.now());
        this.runOut = new LinkedBlockingQueue<>(limits.max());
        this.sessions = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(clock::getAsLong)
                .maximumSize(limits.max())
                .expireAfter(Expiry.writing((String id, Session session) -> lifeOf(session)))
                .evictionListener(
                        (@Nullable String id, @Nullable Session session, RemovalCause cause) -> evicted(session, cause))
                .build();
    }

    public @Nullable Session find(String sessionId) {
        return sessions.getIfPresent(sessionId);
    }

    public long size() {
        return sessions.estimatedSize();
    }

    /** Walks the whole cache, so it is not for an event loop. */
    public Stream<Session> all() {
        return sessions.asMap().values().stream();
    }

    /** A login that the server has yet to answer. It is not kept until then. The id is null for a new one. */
    public Session begin(@Nullable String sessionId, Caller caller, int application) {
        String id = sessionId != null
                ? sessionId
                : ids.next(caller.origin().identity().host(), application);
        return new Session(id, id, caller, application, Stage.CHALLENGED);
    }

    /** Keeps what an answer says about a login. */
    public void answered(Session session, Caller caller, Message answer, Reply reply, Anchor anchor) {
        long now = clock.getAsLong();
        long granted = TimeUnit.SECONDS.toNanos(reply.seconds());
        long until = reply.verdict() == Verdict.CHALLENGED
                ? now + Math.max(CONVERSATION.toNanos(), granted)
                : reply.seconds() < 0 ? Session.NEVER : now + granted + GRACE.toNanos();
        session.seen(caller, now);
        session.answered(
                caller, reply, anchor, answer.number(KnownAvp.AUTH_SESSION_STATE) == NO_STATE_MAINTAINED, until);
        if (reply.verdict() == Verdict.ACCEPTED && session.ledger() == null) {
            // The NAS accounts under the name that it asked with, or the one that the server gave.
            index(loginKey(session.nas(), session.user(), caller.station()), session);
            if (!reply.user().isEmpty()) {
                index(loginKey(session.nas(), reply.user(), caller.station()), session);
            }
        }
        if (session.stage() == Stage.CHALLENGED && !session.isConversing()) {
            sessions.invalidate(session.id());
        } else {
            keep(session);
        }
    }

    /** Keeps the session for as long as its present state deserves. */
    public void keep(Session session) {
        Session replaced = sessions.asMap().put(session.id(), session);
        if (replaced != null && !replaced.equals(session)) {
            unindex(replaced);
        }
    }

    /** Expires what is due, and returns the sessions that were online when their granted time ran out. */
    public List<Session> sweep() {
        sessions.cleanUp();
        List<Session> due = new ArrayList<>();
        runOut.drainTo(due);
        // It stays a while longer, so that a late Stop finds it and causes no second STR. One that is back has renewed.
        due.removeIf(session -> sessions.asMap().containsKey(session.id()));
        for (Session session : due) {
            session.keys().forEach(key -> index.putIfAbsent(key, session));
        }
        return due;
    }

    /** The sessions that an Accounting-On or -Off ends, chosen among those last seen before now. Lazy, like {@link #all}. */
    public Supplier<List<Session>> endedBy(Caller caller) {
        long now = clock.getAsLong();
        Nas nas = caller.nas();
        String called = Nas.part(caller.request(), Types.CALLED_STATION_ID);
        return () -> all().filter(session -> session.lastSeen() <= now && session.stage() != Stage.ENDED)
                .filter(session -> session.nas().isSameAs(nas) && isBehind(session, caller) && isOn(session, called))
                .toList();
    }

    Session create(String parent, Caller caller) {
        String id = ids.next(caller.origin().identity().host(), Application.ACCOUNTING);
        return new Session(id, parent.isEmpty() ? id : parent, caller, Application.ACCOUNTING, Stage.ACCOUNTING);
    }

    long now() {
        return clock.getAsLong();
    }

    @Nullable
    Session find(Handle key) {
        Session session = index.get(key);
        return session != null && session.equals(find(session.id())) ? session : null;
    }

    void index(Handle key, Session session) {
        List<Handle> keys = session.keys();
        if (!keys.contains(key)) {
            List<Handle> more = new ArrayList<>(keys);
            more.add(key);
            if (more.size() > MAX_KEYS) {
                index.remove(more.remove(0), session);
            }
            session.setKeys(List.copyOf(more));
        }
        index.put(key, session);
    }

    static Handle loginKey(Nas nas, String user, String station) {
        return new Handle(nas, user, "login " + station);
    }

    private Duration lifeOf(Session session) {
        long now = clock.getAsLong();
        long life = session.stage() == Stage.ENDED ? Math.min(idle, LINGER.toNanos()) : idle;
        return Duration.ofNanos(Math.max(0, Math.min(life, session.runsOutAt() - now)));
    }

    /** A session that is idle, or pushed out of a full cache, gets no STR: its user may still be online. */
    private void evicted(@Nullable Session session, RemovalCause cause) {
        if (session != null) {
            unindex(session);
            boolean ranOut = cause == RemovalCause.EXPIRED && session.runsOutAt() <= clock.getAsLong();
            if (ranOut && session.stage() != Stage.CHALLENGED) {
                runOut.offer(session);
            }
        }
    }

    private void unindex(Session session) {
        session.keys().forEach(key -> index.remove(key, session));
    }

    /** Within one client, two addresses are two sites, whose NAS may well have the same factory name. */
    private static boolean isBehind(Session session, Caller caller) {
        return session.source().equals(caller.address())
                || !session.client().equals(caller.client().name());
    }

    /** An access point may announce one SSID or radio at a time, and names it in Called-Station-Id. */
    private static boolean isOn(Session session, String called) {
        String own = Nas.part(Packet.of(Code.ACCOUNTING_REQUEST, session.identification()), Types.CALLED_STATION_ID);
        return own.isEmpty()
                || called.isEmpty()
                || own.equalsIgnoreCase(called)
                || own.regionMatches(true, 0, called + ":", 0, called.length() + 1);
    }
}
