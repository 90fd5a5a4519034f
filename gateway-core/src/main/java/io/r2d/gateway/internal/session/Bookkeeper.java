package io.r2d.gateway.internal.session;

import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Token;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Finds each accounting record its session and its number. No record is ever without a session. */
public final class Bookkeeper {
    private final SessionStore store;
    private final boolean amongOthers;

    /** A record's place in its session. */
    public static final class Booking {
        private final Session session;
        private final Entry entry;
        private final long number;
        private final boolean foreignToken;
        private final boolean repeat;

        private Booking(Session session, Entry entry, long number, boolean foreignToken, boolean repeat) {
            this.repeat = repeat;
            this.session = session;
            this.entry = entry;
            this.number = number;
            this.foreignToken = foreignToken;
        }

        public Session session() {
            return session;
        }

        public long number() {
            return number;
        }

        /** Whether the record's Class named a session of another client, and was not followed. */
        public boolean hadForeignToken() {
            return foreignToken;
        }

        /** Whether the NAS has sent this record before. */
        public boolean isRepeat() {
            return repeat;
        }

        public boolean isOnOrOff() {
            return entry.onOrOff();
        }

        /** Whether the record is the last of its session. */
        public boolean ends() {
            return entry.type() == RecordType.STOP || entry.onOrOff();
        }

        public void markRecorded() {
            // The ledger may by now be another gateway's copy.
            session.ledger(entry).markRecorded(entry);
        }
    }

    /** With {@code amongOthers}, other gateways see records of the same sessions. */
    public Bookkeeper(SessionStore store, boolean amongOthers) {
        this.store = store;
        this.amongOthers = amongOthers;
    }

    /** The Class of a record, if it has one of ours that counts. */
    public static @Nullable Token tokenOf(Caller record) {
        return record.client().sessionClass() && !RecordType.isOnOrOff(record.request())
                ? Token.fromClass(record.request())
                : null;
    }

    /** One at a time, so that two loops cannot give one new session two ids. The lock also guards the ledgers. */
    public synchronized Booking book(Caller caller) {
        long now = store.now();
        Entry entry = Entry.of(caller.request(), TimeUnit.NANOSECONDS.toSeconds(now));
        Handle handle = Handle.ofRecord(caller);
        Token token = tokenOf(caller);
        Session known = amongOthers && token == null ? catchUp(caller, entry, handle) : store.find(handle, now);
        Session named = token == null ? null : named(token, known, now);
        boolean foreign = named != null && !named.belongsTo(caller.client());
        Session session = token == null || foreign
                ? byKeys(caller, entry, known, foreign)
                : byClass(caller, entry, token.sessionId(), named, known);
        Session earlier = session.equals(known) ? repeatedFrom(session, entry) : null;
        boolean moves = earlier == null && !session.equals(known);
        if (earlier != null) {
            session = earlier;
        } else if (moves && session.awaitsRecord()) {
            if (known != null) {
                session.follow(known);
            }
            // The handles of its login have done their work.
            store.removeHandles(session);
        }
        Ledger ledger = session.ledger(entry);
        boolean repeat = ledger.has(entry);
        long number = ledger.enter(entry, System.currentTimeMillis() / 1000, amongOthers);
        store.seen(session, caller, now);
        store.keep(session, now);
        if (moves) {
            store.point(handle, session);
        }
        return new Booking(session, entry, number, foreign, repeat);
    }

    /** After its first record, a session's handle and its Class lead to the same place. */
    private @Nullable Session named(Token token, @Nullable Session known, long now) {
        return known != null && known.id().equals(token.sessionId()) ? known : store.find(token.sessionId(), now);
    }

    /** Books the record under a new session that no cache has, so that it is billed although its own was not found. */
    public Booking bookApart(Caller caller) {
        Entry entry = Entry.of(caller.request(), TimeUnit.NANOSECONDS.toSeconds(store.now()));
        Session session = store.create("", caller);
        long number = session.ledger(entry).enter(entry, System.currentTimeMillis() / 1000, amongOthers);
        return new Booking(session, entry, number, false, false);
    }

    /**
     * A gateway stores a login that has had its first record, and only then the record's handle. In between, nothing
     * but the handles of the login lead to it. Gives the session that the record's handle leads to afterwards.
     */
    private @Nullable Session catchUp(Caller caller, Entry entry, Handle handle) {
        Session known = store.find(handle);
        for (Handle ofLogin : Handle.ofWaitingLogin(caller)) {
            Session login = store.find(ofLogin);
            Ledger ledger = login == null ? null : login.ledger();
            if (login != null
                    && ledger != null
                    && ledger.isNamedBy(entry)
                    && (known == null || login.predecessor().equals(known.id()))) {
                store.point(handle, login);
                return login;
            }
        }
        return known;
    }

    /** The session before this one under its Acct-Session-Id, if the record is one of that session's over again. */
    private @Nullable Session repeatedFrom(Session session, Entry entry) {
        Session earlier = session.predecessor().isEmpty() ? null : store.find(session.predecessor());
        Ledger theirs = earlier == null ? null : earlier.ledger();
        Ledger ours = session.ledger();
        return theirs != null && theirs.isRepeat(entry) && (ours == null || !ours.has(entry)) ? earlier : null;
    }

    private Session byClass(
            Caller caller, Entry entry, String sessionId, @Nullable Session named, @Nullable Session known) {
        // The known one is the same, or was begun under the same Class, or its Class was cut short by the NAS.
        boolean related = known != null
                && (named == null
                        ? known.parent().startsWith(sessionId)
                        : known.parent().equals(sessionId));
        if (known != null && related && takes(known, entry, true, false)) {
            return known;
        }
        if (named == null && !related) {
            Session login = waitingLogin(caller);
            return login != null && login.id().startsWith(sessionId) ? login : store.resume(sessionId, caller, entry);
        }
        if (named != null && !related && takes(named, entry, true, false)) {
            return named;
        }
        // A second Start under one login, as for a service of a BNG, needs a Session-Id where its number 0 is free.
        Session child = store.create(sessionId, caller);
        if (named != null) {
            child.inherit(named);
        }
        return child;
    }

    private Session byKeys(Caller caller, Entry entry, @Nullable Session known, boolean foreign) {
        Session login = entry.onOrOff() || foreign ? null : waitingLogin(caller);
        boolean newer = login != null && (known == null || login.lastSeen() >= known.lastSeen());
        if (known != null && takes(known, entry, false, newer)) {
            return known;
        }
        return login != null ? login : store.create("", caller);
    }

    /** The login that has had no record yet. */
    private @Nullable Session waitingLogin(Caller caller) {
        for (Handle handle : Handle.ofWaitingLogin(caller)) {
            Session login = store.find(handle);
            if (login != null && login.ledger() == null && !store.isOver(login)) {
                return login;
            }
        }
        return null;
    }

    private boolean takes(Session session, Entry entry, boolean certain, boolean loggedInAgain) {
        Ledger ledger = session.ledger();
        return ledger == null
                || ledger.takes(
                        entry, certain, loggedInAgain, entry.type() == RecordType.START && store.isOver(session));
    }
}
