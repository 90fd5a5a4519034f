package io.r2d.gateway.internal.session;

import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Token;
import io.r2d.radius.internal.packet.Types;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Finds each accounting record its session and its number. No record is ever without a session. */
public final class Bookkeeper {
    private final SessionStore store;

    /** A record's place in its session. */
    public static final class Booking {
        private final Session session;
        private final Ledger.Line line;
        private final boolean foreignToken;
        private final boolean repeat;

        private Booking(Session session, Ledger.Line line, boolean foreignToken, boolean repeat) {
            this.repeat = repeat;
            this.session = session;
            this.line = line;
            this.foreignToken = foreignToken;
        }

        public Session session() {
            return session;
        }

        public long number() {
            return line.number();
        }

        /** Whether the record's Class named a session of another client, and was not followed. */
        public boolean hadForeignToken() {
            return foreignToken;
        }

        /** Whether the NAS has sent this record before. */
        public boolean isRepeat() {
            return repeat;
        }

        public void markRecorded() {
            line.markRecorded();
        }
    }

    public Bookkeeper(SessionStore store) {
        this.store = store;
    }

    /** One at a time, so that two loops cannot give one new session two ids. The lock also guards the ledgers. */
    public synchronized Booking book(Caller caller) {
        Entry entry = Entry.of(caller.request(), TimeUnit.NANOSECONDS.toSeconds(store.now()));
        long handle = handleOf(entry, caller);
        Session known = store.find(handle);
        Token token = caller.client().sessionClass() && !entry.onOrOff() ? Token.fromClass(caller.request()) : null;
        Session named = token == null ? null : store.find(token.sessionId());
        boolean foreign = named != null && !named.belongsTo(caller.client());
        Session session = token == null || foreign
                ? byKeys(caller, entry, known, foreign)
                : byClass(caller, entry, token.sessionId(), named, known);
        Session earlier = session.equals(known) ? repeatedFrom(session, entry) : null;
        if (earlier != null) {
            session = earlier;
        } else if (!session.equals(known)) {
            if (known != null && session.ledger() == null) {
                session.follow(known);
            }
            store.handles().add(handle, session);
        }
        boolean repeat = session.ledger(entry).find(entry) != null;
        Ledger.Line line = session.ledger(entry).enter(entry, System.currentTimeMillis() / 1000);
        store.seen(session, caller);
        store.keep(session);
        return new Booking(session, line, foreign, repeat);
    }

    /** The session before this one under its Acct-Session-Id, if the record is one of that session's over again. */
    private @Nullable Session repeatedFrom(Session session, Entry entry) {
        Session earlier = session.predecessor().isEmpty() ? null : store.find(session.predecessor());
        Ledger theirs = earlier == null ? null : earlier.ledger();
        Ledger ours = session.ledger();
        return theirs != null && theirs.isRepeat(entry) && (ours == null || ours.find(entry) == null) ? earlier : null;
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
            Session login = waitingLogin(caller, entry);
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
        Session login = entry.onOrOff() || foreign ? null : waitingLogin(caller, entry);
        boolean newer = login != null && (known == null || login.lastSeen() >= known.lastSeen());
        if (known != null && takes(known, entry, false, newer)) {
            return known;
        }
        return login != null ? login : store.create("", caller);
    }

    /** The login that has had no record yet: by its Acct-Session-Id, its station, or its having named no station. */
    private @Nullable Session waitingLogin(Caller caller, Entry entry) {
        Nas nas = caller.nas();
        Handles handles = store.handles();
        for (long handle : new long[] {
            handles.of(nas, caller.user(), Handles.Kind.LOGIN_ID, entry.id()),
            handles.of(nas, caller.user(), Handles.Kind.LOGIN_STATION, caller.station()),
            handles.of(nas, caller.user(), Handles.Kind.LOGIN_STATION, "")
        }) {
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

    /** What tells one user's sessions at one NAS apart. A port may be missing from some records, so it comes last. */
    private long handleOf(Entry entry, Caller caller) {
        Handles handles = store.handles();
        Nas nas = caller.nas();
        if (entry.onOrOff()) {
            // Two sites whose NAS have the same factory name send the same bytes.
            return handles.of(
                    nas,
                    caller.user(),
                    Handles.Kind.RESTART,
                    entry.fingerprint() + " " + caller.address().getHostAddress());
        }
        if (!entry.id().isEmpty()) {
            return handles.of(nas, caller.user(), Handles.Kind.RECORD_ID, entry.id());
        }
        String station = caller.station();
        return station.isEmpty()
                ? handles.of(
                        nas,
                        caller.user(),
                        Handles.Kind.RECORD_PORT,
                        Long.toString(caller.request().number(Types.NAS_PORT)))
                : handles.of(nas, caller.user(), Handles.Kind.RECORD_STATION, station);
    }
}
