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
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Ends sessions, each with at most one STR: at once for one session, at a steady pace for many. */
public final class Terminations {
    /** How often {@link #tick} is to be called. */
    public static final Duration TICK = Duration.ofMillis(100);

    /** Paced STRs wait while this many are unanswered. */
    static final int MAX_IN_FLIGHT = 4096;

    private static final int TICKS_PER_SECOND = (int) Duration.ofSeconds(1).dividedBy(TICK);

    private final SessionStore sessions;
    private final Courier courier;
    private final Observer observer;
    private final int perSecond;
    private final BlockingQueue<Due> queue;
    private final AtomicInteger inFlight = new AtomicInteger();
    private long ticks;

    private record Due(Session session, int cause) {}

    public Terminations(SessionStore sessions, Courier courier, Observer observer, Config.Sessions limits) {
        this.sessions = sessions;
        this.courier = courier;
        this.observer = observer;
        this.perSecond = limits.terminationsPerSecond();
        this.queue = new LinkedBlockingQueue<>(limits.max());
    }

    /** Expires sessions and sends the next STRs. May walk the whole cache, so it is not for an event loop. */
    public void tick() {
        sessions.sweep(session -> endSoon(
                session,
                session.wasDisconnected() ? TerminationCause.ADMINISTRATIVE : TerminationCause.SESSION_TIMEOUT));
        long until = System.nanoTime() + TICK.toNanos();
        while (sessions.restartsWaiting() > 0 && System.nanoTime() - until < 0) {
            sessions.settleRestart(session -> endSoon(session, TerminationCause.NAS_REBOOT));
        }
        // What the division leaves over goes to a later tick.
        ticks++;
        long perTick = ticks * perSecond / TICKS_PER_SECOND - (ticks - 1) * perSecond / TICKS_PER_SECOND;
        for (int i = 0; i < perTick && inFlight.get() < MAX_IN_FLIGHT && !queue.isEmpty(); i++) {
            Due due = queue.remove();
            send(due.session(), due.cause());
        }
    }

    /** The STRs that are sent and not answered, or wait for their turn. */
    public int outstanding() {
        return inFlight.get() + queue.size() + sessions.restartsWaiting();
    }

    void endNow(Session session, int cause) {
        if (end(session)) {
            send(session, cause);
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
        Draft draft = Engine.termination(
                session.application(),
                cause,
                session.user(),
                session.serverClasses(),
                anchor.route().rules().knowing(session.facts()));
        transaction.add(draft.notes());
        inFlight.incrementAndGet();
        courier.deliver(
                new Parcel(
                        draft,
                        session.id(),
                        session.origin(),
                        anchor.route(),
                        anchor.route().realmFor(session.user(), Route.realmOf(session.user())),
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
