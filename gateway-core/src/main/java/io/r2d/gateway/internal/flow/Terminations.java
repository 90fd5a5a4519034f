package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.cluster.Cluster;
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
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Ends sessions, each with at most one STR: at once for one session, at a steady pace for many. */
public final class Terminations {
    /** How often {@link #tick} is to be called. */
    public static final Duration TICK = Duration.ofMillis(100);

    /** Paced STRs wait while this many are unanswered. */
    static final int MAX_IN_FLIGHT = 4096;

    /** How long sessions outlast their time while nobody can say whether another gateway has renewed them. */
    static final Duration DOUBT = Duration.ofMinutes(1);

    private static final int TICKS_PER_SECOND = (int) Duration.ofSeconds(1).dividedBy(TICK);

    private final SessionStore sessions;
    private final Cluster cluster;
    private final Courier courier;
    private final Observer observer;
    private final int perSecond;
    private final BlockingQueue<Due> queue;
    private final AtomicInteger inFlight = new AtomicInteger();
    private long ticks;
    private long degradedTicks;

    /** With other gateways, the reason must hold of their copy of the session too. */
    private record Due(Session session, int cause, Predicate<Session> reason) {}

    public Terminations(
            SessionStore sessions, Cluster cluster, Courier courier, Observer observer, Config.Sessions limits) {
        this.cluster = cluster;
        this.sessions = sessions;
        this.courier = courier;
        this.observer = observer;
        this.perSecond = limits.terminationsPerSecond();
        this.queue = new LinkedBlockingQueue<>(limits.max());
    }

    /** Expires sessions and sends the next STRs. May walk the whole cache, so it is not for an event loop. */
    public void tick() {
        degradedTicks = cluster.isDegraded() ? degradedTicks + 1 : 0;
        if (degradedTicks == 0 || degradedTicks > DOUBT.dividedBy(TICK)) {
            sessions.sweep(session -> endSoon(new Due(
                    session,
                    session.wasDisconnected() ? TerminationCause.ADMINISTRATIVE : TerminationCause.SESSION_TIMEOUT,
                    sessions::hasRunOut)));
        }
        long until = System.nanoTime() + TICK.toNanos();
        while (sessions.restartsWaiting() > 0 && System.nanoTime() - until < 0) {
            sessions.settleRestart(
                    (session, restart) -> endSoon(new Due(session, TerminationCause.NAS_REBOOT, restart::ends)));
        }
        // What the division leaves over goes to a later tick.
        ticks++;
        long perTick = ticks * perSecond / TICKS_PER_SECOND - (ticks - 1) * perSecond / TICKS_PER_SECOND;
        for (int i = 0; i < perTick && inFlight.get() < MAX_IN_FLIGHT && !queue.isEmpty(); i++) {
            Due due = queue.remove();
            claimAndSend(confirming(due), due.session(), due.cause());
        }
    }

    /** The STRs that are sent and not answered, or wait for their turn. */
    public int outstanding() {
        return inFlight.get() + queue.size() + sessions.restartsWaiting();
    }

    void endNow(Session session, int cause) {
        endNow(session, cause, () -> {});
    }

    /** {@code first} is one more change to the session, which may be made more than once. */
    void endNow(Session session, int cause, Runnable first) {
        claimAndSend(ending(session, first), session, cause);
    }

    /** Ends the session, and tells whether its STR is now the caller's to send. */
    void claim(Session session, Executor home, Consumer<Boolean> done) {
        cluster.apply(ending(session, () -> {}), home, done);
    }

    private Cluster.Change<Boolean> ending(Session session, Runnable first) {
        return Cluster.Change.to(session, () -> {
            first.run();
            session.end();
            boolean ours = session.claimStr();
            // After the claim, for a session that owes its STR ranks higher in the cache.
            sessions.keep(session);
            return ours;
        });
    }

    private Cluster.Change<Boolean> confirming(Due due) {
        return new Cluster.Change<>() {
            @Override
            public Boolean make() {
                if (due.reason().test(due.session())) {
                    end(due.session());
                }
                return due.session().claimStr();
            }

            @Override
            public Session subject(Boolean made) {
                return due.session();
            }

            @Override
            public Boolean ifFailed() {
                return false;
            }

            @Override
            public Boolean ifForgotten() {
                return false;
            }
        };
    }

    private void claimAndSend(Cluster.Change<Boolean> claim, Session session, int cause) {
        inFlight.incrementAndGet();
        cluster.apply(claim, Runnable::run, ours -> {
            if (ours) {
                send(session, cause, false, sent -> inFlight.decrementAndGet());
            } else {
                inFlight.decrementAndGet();
            }
        });
    }

    private void endSoon(Due due) {
        boolean owesStr = end(due.session());
        // Other gateways must learn of the end even if no server need.
        boolean queued = (owesStr || !cluster.isAlone()) && queue.offer(due);
        if (owesStr && !queued) {
            Transaction transaction = begin(due.session());
            transaction.setCause(Cause.NOT_TERMINATED, "more than sessions.max STRs are waiting");
            finish(transaction, Outcome.UNANSWERED);
        }
    }

    private boolean end(Session session) {
        boolean due = session.end();
        sessions.keep(session);
        return due;
    }

    /** Sends an STR that has been claimed. {@code done} gets the finished transaction, which has no route if there was none. */
    void send(Session session, int cause, boolean again, Consumer<Transaction> done) {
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
            done.accept(transaction);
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
        courier.deliver(
                new Parcel(
                        draft,
                        session.id(),
                        session.origin(),
                        anchor.route(),
                        anchor.route().realmFor(session.user(), Route.realmOf(session.user())),
                        anchor,
                        known,
                        transaction,
                        again),
                Runnable::run,
                delivery -> {
                    delivered(transaction, delivery);
                    done.accept(transaction);
                });
    }

    private void delivered(Transaction transaction, Delivery delivery) {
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
