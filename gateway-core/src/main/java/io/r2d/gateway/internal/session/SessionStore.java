package io.r2d.gateway.internal.session;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.session.Departures.Fate;
import io.r2d.gateway.internal.session.Session.Stage;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.Verdict;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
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

    /** How long a NAS has to send the Stop of a session that it has disconnected. */
    static final Duration LAST_RECORD = Duration.ofSeconds(2);

    /** Restarts of a NAS that wait for their walk through the cache. */
    static final int MAX_RESTARTS = 10_000;

    /** In bytes. An ordinary session fits the first, and every session the second. */
    private static final int LEAST_SHARE = 1024;

    private static final int GREATEST_SHARE = 1 << 20;

    /** Between the ranks of one kind of session and the next. More seconds than a gateway runs. */
    private static final int TIER = 1 << 29;

    private static final int NO_STATE_MAINTAINED = 1;

    /** Also the lock for itself, which is taken before a session's own. */
    private final SessionTable table;

    private final Hashes hashes = new Hashes();
    private final Sharing<Nas> nases = new Sharing<>();
    private final Sharing<InetAddress> sources = new Sharing<>();
    private final Sharing<Anchor> anchors = new Sharing<>();
    private final Sharing<Origin> origins = new Sharing<>();

    /** Pushed out of a full cache after their granted time, and so owed an STR by the next sweep. */
    private final BlockingQueue<Session> overdue;

    private final Departures departed;
    private final BlockingQueue<Restart> restarts = new LinkedBlockingQueue<>(MAX_RESTARTS);
    private final int share;
    private final long room;
    private final SessionIds ids;
    private final LongSupplier clock;
    private final long idle;

    public SessionStore(Config.Sessions limits, LongSupplier nanoTime) {
        this(limits, nanoTime, Runtime.getRuntime().maxMemory());
    }

    /** The sessions share half of the heap. One that needs more than its share takes the room of others. */
    SessionStore(Config.Sessions limits, LongSupplier nanoTime, long heap) {
        int max = Math.min(limits.max(), SessionTable.MAX_PLACES);
        this.share = (int) Math.max(LEAST_SHARE, Math.min(GREATEST_SHARE, heap / 2 / max));
        this.overdue = new LinkedBlockingQueue<>(max);
        this.room = (long) share * max;
        int expected = (int) Math.min(max, heap / LEAST_SHARE);
        this.table = new SessionTable(expected);
        long zero = nanoTime.getAsLong();
        this.clock = () -> nanoTime.getAsLong() - zero;
        this.idle = limits.idleTimeout().toNanos();
        this.ids = new SessionIds(Instant.now());
        this.departed = new Departures(expected, idle);
    }

    public @Nullable Session find(String sessionId) {
        return find(sessionId, now());
    }

    public @Nullable Session find(Handle handle) {
        return find(handle, now());
    }

    @Nullable
    Session find(String sessionId, long now) {
        Session session = find(hashes.of(sessionId), now);
        return session != null && session.id().equals(sessionId) ? session : null;
    }

    @Nullable
    Session find(Handle handle, long now) {
        return find(hashes.of(handle), now);
    }

    private @Nullable Session find(long hash, long now) {
        synchronized (table) {
            Session session = table.find(hash);
            return session == null || (table.isDue(session, now) && expires(session, now)) ? null : session;
        }
    }

    /** Whether the session has ended, and is no longer to be found. */
    public boolean hasDeparted(String sessionId) {
        return departed.of(hashes.of(sessionId), now()) == Fate.ENDED;
    }

    public long size() {
        synchronized (table) {
            return table.size();
        }
    }

    /** Walks the whole cache, so it is not for an event loop. */
    public Stream<Session> all() {
        long now = now();
        int pages;
        synchronized (table) {
            pages = table.pageCount();
        }
        return IntStream.range(0, pages).boxed().flatMap(page -> liveOn(page, now).stream());
    }

    private List<Session> liveOn(int page, long now) {
        synchronized (table) {
            return table.onPage(page, now, false);
        }
    }

    /** A login that the server has yet to answer. It is not kept until then. The id is null for a new one. */
    public Session begin(@Nullable String sessionId, Caller caller, int application) {
        String id = sessionId != null
                ? sessionId
                : ids.next(caller.origin().identity().host(), application);
        Session session = new Session(id, "", nases.of(caller.nas()), caller, application, Stage.CHALLENGED);
        if (sessionId != null) {
            session.markResumed();
        }
        return session;
    }

    /** Keeps what an answer says about a login. Returns its session, which a record may have taken up meanwhile. */
    public Session answered(Session asked, Caller caller, Message answer, Reply reply, Anchor anchor) {
        long now = now();
        Session kept = find(asked.id(), now);
        Session session = kept != null && kept.belongsTo(caller.client()) ? kept : asked;
        long granted = TimeUnit.SECONDS.toNanos(reply.seconds());
        long until = reply.verdict() == Verdict.CHALLENGED
                ? now + Math.max(CONVERSATION.toNanos(), granted)
                : reply.seconds() < 0 ? Session.NEVER : now + granted + GRACE.toNanos();
        seen(session, caller, now);
        session.answered(
                caller,
                reply,
                anchors.of(anchor),
                answer.number(KnownAvp.AUTH_SESSION_STATE) == NO_STATE_MAINTAINED,
                until);
        if (session.isStillborn()) {
            drop(session, false);
        } else {
            keep(session, now);
        }
        if (reply.verdict() == Verdict.ACCEPTED && session.awaitsRecord()) {
            for (Handle handle : Handle.ofLogin(session, caller, reply)) {
                point(handle, session);
            }
        }
        return session;
    }

    /** The NAS has ended the session. Its STR follows the Stop, or a short wait for one. */
    public void disconnected(Session session) {
        session.disconnect(now() + LAST_RECORD.toNanos());
        keep(session);
    }

    /** Keeps the session for as long as its present state deserves. */
    public void keep(Session session) {
        keep(session, now());
    }

    void keep(Session session, long now) {
        synchronized (table) {
            if (session.place == SessionTable.NO_PLACE) {
                table.add(session, hashes.of(session.id()));
            }
            rate(session, now);
            while (table.weight() > room && table.size() > 1) {
                Session least = table.leastDeserving(session);
                if (isOwedEnd(least, now) && overdue.offer(least)) {
                    table.remove(least);
                } else {
                    evict(least, now);
                }
            }
        }
    }

    /** A full cache gives up what is finished, then logins that nobody has accepted; of each kind, the longest unused. */
    private void rate(Session session, long now) {
        int tier = session.isFinished() ? 0 : session.stage() == Stage.CHALLENGED ? 1 : 2;
        long due = now + lifeOf(session, now);
        session.dueByGrant = session.runsOutAt() <= due;
        table.rate(
                session,
                due,
                Math.max(share, session.footprint()),
                tier * TIER + (int) TimeUnit.NANOSECONDS.toSeconds(now));
    }

    /** Lets the handle lead to the session, if that is kept. */
    void point(Handle handle, Session session) {
        long hash = hashes.of(handle);
        synchronized (table) {
            table.addHandle(session, hash);
        }
    }

    void removeHandles(Session session) {
        synchronized (table) {
            table.removeHandles(session);
        }
    }

    /** Takes out a session that has gone on, or with {@code ended} has ended, on another gateway. */
    void drop(Session session, boolean ended) {
        synchronized (table) {
            table.remove(session);
        }
        if (ended && session.application() != Application.ACCOUNTING && now() - session.lastSeen() < idle) {
            departed.add(hashes.of(session.id()), true, now());
        }
    }

    /** Expires what is due. The sessions whose granted time ran out go to {@code end}, which must keep them again. */
    public void sweep(Consumer<Session> end) {
        long now = now();
        for (Session session = overdue.poll(); session != null; session = overdue.poll()) {
            // A record may have taken it up again, or an answer renewed it.
            if (find(session.id(), now) == null && hasRunOut(session)) {
                end.accept(session);
            }
        }
        // A page at a time, so that no event loop waits long for the lock.
        for (int page = 0; ; page++) {
            List<Session> runOut;
            synchronized (table) {
                page = table.nextPageDue(page, now);
                if (page == table.pageCount()) {
                    return;
                }
                runOut = table.onPage(page, now, true);
                runOut.removeIf(session -> expires(session, now));
            }
            for (Session session : runOut) {
                // It may have been renewed or stopped since.
                if (hasRunOut(session)) {
                    end.accept(session);
                }
            }
        }
    }

    /** Whether the time that the server granted is over. */
    public boolean hasRunOut(Session session) {
        return session.runsOutAt() <= now();
    }

    /** Takes up a session as its last record left it, before a restart. */
    public void restore(Session session, @Nullable Caller record) {
        session.forgetLogin();
        Session kept = find(session.id());
        Session restored = kept == null ? session : kept.become(session);
        keep(restored);
        if (record != null) {
            point(Handle.ofRecord(record), restored);
        }
    }

    /** What an Accounting-On or -Off that has just come means. The session is its own. */
    public Restart restartBy(Caller caller, Session own) {
        String called = Nas.part(caller.request(), Types.CALLED_STATION_ID);
        return new Restart(caller.nas(), caller.client().name(), caller.address(), called, own.id(), now());
    }

    /** Notes a restart, for {@link #settleRestart}. False if too many wait. */
    public boolean restarted(Restart restart) {
        return restarts.offer(restart);
    }

    public int restartsWaiting() {
        return restarts.size();
    }

    /** Gives {@code end} the sessions of the oldest restart. For one thread only; walks the cache like {@link #all}. */
    public void settleRestart(BiConsumer<Session, Restart> end) {
        Restart restart = restarts.element();
        all().filter(restart::ends).toList().forEach(session -> end.accept(session, restart));
        restarts.remove();
    }

    /** Whether the session has ended, or its NAS has restarted and it is about to. */
    boolean isOver(Session session) {
        return (!restarts.isEmpty() && restarts.stream().anyMatch(restart -> restart.ends(session)))
                || session.stage() == Stage.ENDED;
    }

    /** A session that is known by its Class alone; or a new one, for a Start whose number 0 may be taken. */
    Session resume(String id, Caller caller, Entry first) {
        Fate fate = departed.of(hashes.of(id), now());
        if (first.type() == RecordType.START && fate != Fate.UNKNOWN) {
            return create(id, caller);
        }
        Stage stage = fate == Fate.ENDED ? Stage.ENDED : Stage.ONLINE;
        Session session = new Session(id, "", nases.of(caller.nas()), caller, SessionIds.applicationOf(id), stage);
        session.markResumed();
        return session;
    }

    int keyCount() {
        synchronized (table) {
            return table.handleCount();
        }
    }

    Session create(String parent, Caller caller) {
        return new Session(
                ids.next(caller.origin().identity().host(), Application.ACCOUNTING),
                parent,
                nases.of(caller.nas()),
                caller,
                Application.ACCOUNTING,
                Stage.ACCOUNTING);
    }

    long now() {
        return clock.getAsLong();
    }

    void seen(Session session, Caller caller, long now) {
        session.seen(caller, sources.of(caller.address()), now);
    }

    Nas shared(Nas nas) {
        return nases.of(nas);
    }

    Anchor shared(Anchor anchor) {
        return anchors.of(anchor);
    }

    Origin shared(Origin origin) {
        return origins.of(origin);
    }

    Duration lifeOf(Session session) {
        return Duration.ofNanos(lifeOf(session, now()));
    }

    private long lifeOf(Session session, long now) {
        long life = session.stage() == Stage.ENDED || session.isStillborn() ? Math.min(idle, LINGER.toNanos()) : idle;
        return Math.max(0, Math.min(life, session.runsOutAt() - now));
    }

    /** Evicts a session that the table has as due, unless it waits for the sweep's STR or is due no longer. */
    private boolean expires(Session session, long now) {
        if (isOwedEnd(session, now)) {
            return false;
        }
        if (session.dueByGrant && session.runsOutAt() > now) {
            // Another thread has just renewed or ended it, and is about to keep it.
            rate(session, now);
            return false;
        }
        evict(session, now);
        return true;
    }

    private static boolean isOwedEnd(Session session, long now) {
        return session.runsOutAt() <= now && session.stage() != Stage.CHALLENGED;
    }

    /** A session that is idle, or pushed out of a full cache, gets no STR: its user may still be online. */
    private void evict(Session session, long now) {
        table.remove(session);
        Stage stage = session.stage();
        if (session.application() != Application.ACCOUNTING && (stage == Stage.ENDED || session.ledger() != null)) {
            departed.add(hashes.of(session.id()), stage == Stage.ENDED, now);
        }
    }
}
