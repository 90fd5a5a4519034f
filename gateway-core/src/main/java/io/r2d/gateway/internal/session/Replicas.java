package io.r2d.gateway.internal.session;

import io.r2d.gateway.internal.stored.UnreadableException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the cache's sessions in step with their copies in a shared store. Whoever changes or adopts a session holds
 * this object's lock, so that a copy has every change whole.
 *
 * <p>A copy is a stamp of eight bytes and a {@link SessionForm}. A stamp is a count of the session's changes above 24
 * random bits: the count tells which of two copies is further on, and the rest tells apart two that are equally far.
 */
public final class Replicas {
    private static final int RANDOM_BITS = 24;

    /** How long after a login its first record may come, and still find it without a Class. */
    private static final Duration FIRST_RECORD = Duration.ofHours(2);

    private final SessionStore store;
    private final SessionForm forms;

    /** When the store was last found to have lost what it held. */
    private long emptiedAt = -1;

    /**
     * A copy to store in place of the one with the stamp {@code replaces}, which is 0 for the first.
     *
     * @param life how long the store is to keep it
     */
    public record Copy(long replaces, byte[] bytes, Duration life) {}

    /** How a session stands to its stored copy. */
    static final class Standing {
        /** Of the copy that the store has, or will have once the writes under way are done. */
        private long stamp;

        private long changes;
        private int writing;

        /** When the store was last known to have a copy. */
        private long storedAt;
    }

    public Replicas(SessionStore store, SessionForm forms) {
        this.store = store;
        this.forms = forms;
    }

    /** Whether there is anything to store. A flood of wrong passwords must not fill the store. */
    public synchronized boolean isWorthStoring(Session session) {
        return !session.isStillborn() || session.standing().changes > 0;
    }

    /** Begins a write, which {@link #written}, {@link #refused} or {@link #lost} ends. */
    public synchronized Copy copy(Session session) {
        Standing standing = session.standing();
        long replaces = standing.stamp;
        standing.stamp =
                ++standing.changes << RANDOM_BITS | ThreadLocalRandom.current().nextInt(1 << RANDOM_BITS);
        standing.writing++;
        byte[] form = forms.write(session);
        return new Copy(
                replaces,
                ByteBuffer.allocate(Long.BYTES + form.length)
                        .putLong(standing.stamp)
                        .put(form)
                        .array(),
                // Past the session's end, so that whichever gateway sees it run out finds it still there.
                store.lifeOf(session).plus(SessionStore.CONVERSATION));
    }

    public synchronized void written(Session session) {
        session.standing().writing--;
        session.standing().storedAt = store.now();
    }

    /** The store has lost copies, so the lack of one that was stored until now says nothing. */
    public synchronized void emptied() {
        emptiedAt = store.now();
    }

    /** Whether the store has had a copy, and can lack it only because it has expired. */
    public synchronized boolean wasStored(Session session) {
        Standing standing = session.standing();
        return standing.stamp != 0 && standing.storedAt > emptiedAt;
    }

    /** The store has no copy. If that has expired, another gateway has ended the session some time ago. */
    public synchronized void missing(String sessionId) {
        Session ours = store.find(sessionId);
        // An ended session's copy lingers, so one that is gone sooner was lost, as in a failover.
        if (ours != null
                && ours.standing().writing == 0
                && wasStored(ours)
                && store.now() - ours.standing().storedAt > SessionStore.LINGER.toNanos()) {
            store.drop(ours, true);
        }
    }

    /** Another gateway has begun a session for the same records, and was first. */
    public synchronized void outrun(Session session) {
        if (session.stage() == Session.Stage.ACCOUNTING) {
            store.drop(session, false);
        }
    }

    /** The store had another copy, which takes the place of what was changed here. False if that is another session. */
    public synchronized boolean refused(Session session, byte[] theirs) throws UnreadableException {
        lost(session);
        return take(session, read(theirs), stampOf(theirs)).equals(session);
    }

    /** The store did not answer, so it may lack this change. */
    public synchronized void lost(Session session) {
        session.standing().writing--;
        session.standing().stamp = 0;
    }

    /** A change that was made while the store was away. */
    public synchronized void unsaved(Session session) {
        session.standing().changes++;
        session.standing().stamp = 0;
    }

    /** Brings the cache up to date with a copy that was fetched. */
    public synchronized void adopt(String sessionId, byte[] theirs) throws UnreadableException {
        Session ours = store.find(sessionId);
        long stamp = stampOf(theirs);
        if (ours != null) {
            ours.standing().storedAt = store.now();
            // A write under way will find out for itself whether it was in time.
            if (ours.standing().writing > 0 || ours.standing().stamp == stamp) {
                return;
            }
        }
        Session read = read(theirs);
        if (ours != null && isAhead(ours, read, stamp)) {
            // The store has missed changes, and the next write gives them to it.
            ours.standing().stamp = stamp;
            ours.standing().changes = Math.max(ours.standing().changes, (stamp >>> RANDOM_BITS) + 1);
        } else {
            take(ours, read, stamp);
        }
    }

    /** Of two copies that went apart while the store was away, an ended one counts, or else the more changed. */
    private static boolean isAhead(Session ours, Session theirs, long stamp) {
        boolean further = stamp >>> RANDOM_BITS < ours.standing().changes;
        boolean ended = ours.stage() == Session.Stage.ENDED;
        if (!ours.nas().group().equals(theirs.nas().group())) {
            return false;
        }
        return theirs.stage() == Session.Stage.ENDED
                ? ended && further
                : further || (ended && ours.standing().stamp == 0 && !ours.owesStr);
    }

    /** How long the store is to keep a handle that leads to the session. */
    public Duration lifeOfHandle(Session session) {
        Ledger ledger = session.ledger();
        Duration life = ledger == null ? FIRST_RECORD : ledger.isClosed() ? SessionStore.LINGER : store.lifeOf(session);
        return life.plus(SessionStore.CONVERSATION);
    }

    /** Lets the handle lead to the session, if the cache has that and knows of no later one. */
    public synchronized void point(Handle handle, String sessionId) {
        Session theirs = store.find(sessionId);
        Session ours = store.find(handle);
        if (theirs != null
                && theirs.nas().group().equals(handle.nas().group())
                && (ours == null || !isLater(handle, ours, theirs))) {
            store.point(handle, theirs);
        }
    }

    private static boolean isLater(Handle handle, Session ours, Session theirs) {
        return handle.isOfLogin()
                ? ours.awaitsRecord() && ours.lastSeen() > theirs.lastSeen()
                : ours.predecessor().equals(theirs.id());
    }

    private Session take(@Nullable Session ours, Session read, long stamp) {
        // Another client may have taken up the token while the store was away. The session is not that client's.
        boolean same = ours != null && ours.nas().group().equals(read.nas().group());
        Session session = ours != null && same ? ours.become(read) : read;
        session.standing().stamp = stamp;
        session.standing().changes = stamp >>> RANDOM_BITS;
        session.standing().storedAt = store.now();
        store.keep(session);
        return session;
    }

    private Session read(byte[] copy) throws UnreadableException {
        return forms.read(Arrays.copyOfRange(copy, Math.min(Long.BYTES, copy.length), copy.length));
    }

    private static long stampOf(byte[] copy) throws UnreadableException {
        if (copy.length < Long.BYTES) {
            throw new UnreadableException("it is cut short");
        }
        return ByteBuffer.wrap(copy).getLong();
    }
}
