package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.TerminationCause;
import io.r2d.mappings.internal.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends sessions, each with at most one STR: at once for one session, at a steady pace for many. */
public final class Terminations {
    /** How often {@link #tick} is to be called. */
    public static final Duration TICK = Duration.ofMillis(100);

    /** Paced STRs wait while this many are unanswered. */
    static final int MAX_IN_FLIGHT = 4096;

    /** Restarts of a NAS that wait for their walk through the cache. */
    static final int MAX_SEARCHES = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Terminations.class);

    private final SessionStore sessions;
    private final Courier courier;
    private final Observer observer;
    private final int perTick;
    private final BlockingQueue<Due> queue;
    private final BlockingQueue<Runnable> searches = new LinkedBlockingQueue<>(MAX_SEARCHES);
    private final AtomicInteger inFlight = new AtomicInteger();

    private record Due(Session session, int cause) {}

    public Terminations(SessionStore sessions, Courier courier, Observer observer, Config.Sessions limits) {
        this.sessions = sessions;
        this.courier = courier;
        this.observer = observer;
        this.perTick = (int) (limits.terminationsPerSecond() * TICK.toMillis() / 1000);
        this.queue = new LinkedBlockingQueue<>(limits.max());
    }

    /** Expires sessions and sends the next STRs. May walk the whole cache, so it is not for an event loop. */
    public void tick() {
        sessions.sweep().forEach(session -> endSoon(session, TerminationCause.SESSION_TIMEOUT));
        long until = System.nanoTime() + TICK.toNanos();
        while (!searches.isEmpty() && System.nanoTime() - until < 0) {
            searches.remove().run();
        }
        for (int i = 0; i < perTick && inFlight.get() < MAX_IN_FLIGHT && !queue.isEmpty(); i++) {
            Due due = queue.remove();
            send(due.session(), due.cause());
        }
    }

    /** The STRs that are sent and not answered, or wait for their turn. */
    public int outstanding() {
        return inFlight.get() + queue.size() + searches.size();
    }

    void endNow(Session session, int cause) {
        if (end(session)) {
            send(session, cause);
        }
    }

    void endAll(Supplier<List<Session>> search, int cause) {
        if (!searches.offer(() -> search.get().forEach(session -> endSoon(session, cause)))) {
            LOG.debug("Too many NAS have restarted at once; the sessions of one are left to time out");
        }
    }

    private void endSoon(Session session, int cause) {
        if (end(session) && !queue.offer(new Due(session, cause))) {
            Transaction transaction = begin(session);
            transaction.setCause(Cause.NOT_TERMINATED, "more than sessions.max STRs are waiting");
            finish(transaction, Outcome.UNANSWERED);
        }
    }

    private boolean end(Session session) {
        boolean due = session.end();
        sessions.keep(session);
        return due;
    }

    private void send(Session session, int cause) {
        Transaction transaction = begin(session);
        Anchor login = session.loginAnchor();
        Anchor accounting = session.accountingAnchor();
        // Where the login's server is not known, the one that takes its accounting is the best guess.
        boolean known = login != null && !login.via().isEmpty();
        Anchor anchor = known || accounting == null || (login != null && !accounting.holdsOn(login.route()))
                ? login
                : accounting;
        if (anchor == null) {
            transaction.setCause(Cause.NOT_TERMINATED, "no route");
            finish(transaction, Outcome.UNANSWERED);
            return;
        }
        transaction.setSession(session.id(), anchor.route().name());
        Draft draft = Engine.termination(session.application(), cause, session.user(), session.serverClasses());
        inFlight.incrementAndGet();
        courier.deliver(
                new Parcel(
                        draft,
                        session.id(),
                        session.origin(),
                        anchor.route(),
                        Route.realmOf(session.user()),
                        anchor,
                        known,
                        transaction),
                Runnable::run,
                delivery -> delivered(transaction, delivery));
    }

    private void delivered(Transaction transaction, Delivery delivery) {
        inFlight.decrementAndGet();
        if (delivery instanceof Delivery.Answered answered) {
            // A server that has forgotten the session is as good as one that forgets it now.
            boolean over = Verdict.of(answered.answer()) == Verdict.ACCEPTED
                    || answered.answer().is(Result.UNKNOWN_SESSION_ID);
            if (!over) {
                transaction.setCause(Cause.NOT_TERMINATED, Verdict.describe(answered.answer()));
            }
            finish(transaction, over ? Outcome.DONE : Outcome.REJECT);
        } else if (delivery instanceof Delivery.Failed failed) {
            transaction.setCause(Cause.NOT_TERMINATED, Label.of(failed.cause()));
            finish(transaction, Outcome.UNANSWERED);
        }
    }

    private static Transaction begin(Session session) {
        Transaction transaction = new Transaction(Transaction.Type.TERMINATE, session.client());
        transaction.setUser(session.user());
        return transaction;
    }

    private void finish(Transaction transaction, Outcome outcome) {
        transaction.finish(outcome);
        observer.finished(transaction);
    }
}
