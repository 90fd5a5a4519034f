package io.r2d.gateway.internal.shadow;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.flow.Shared;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.route.Shadow;
import io.r2d.gateway.internal.session.Bookkeeper;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.gateway.internal.shadow.Findings.Result;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.TerminationCause;
import io.r2d.mappings.internal.Verdict;
import io.r2d.radius.internal.packet.Packet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends the copy of a proxied request to Diameter, through the engine that a real one would pass. */
final class Copies {
    /** Copies that wait for an answer. A dead shadow holds no more than these, and none of the real requests' places. */
    static final int MAX_IN_FLIGHT = 1024;

    /** Sessions of mirrored records. They are apart from the real ones, and must not crowd those out of the heap. */
    private static final int MAX_SESSIONS =
            (int) Math.min(100_000, Runtime.getRuntime().maxMemory() / (16 << 10));

    private static final int NO_STATE_MAINTAINED = 1;

    private final Shared shared;
    private final Findings findings;
    private final SessionStore sessions;
    private final Bookkeeper bookkeeper;
    private final AtomicInteger inFlight = new AtomicInteger();

    Copies(Shared shared, Findings findings) {
        this.shared = shared;
        this.findings = findings;
        Config.Sessions real = shared.config().get().sessions();
        sessions = new SessionStore(
                new Config.Sessions(MAX_SESSIONS, real.idleTimeout(), real.terminationsPerSecond()), System::nanoTime);
        bookkeeper = new Bookkeeper(sessions, false);
    }

    int inFlight() {
        return inFlight.get();
    }

    /** Forgets the sessions that have ended or are idle. None has a granted time that could run out. */
    void sweep() {
        sessions.sweep(runOut -> {});
    }

    void compare(Caller caller, Shadow shadow, Packet legacy) {
        if (isFull()) {
            return;
        }
        Route route = shadow.side();
        Session session = sessions.begin(
                null,
                caller,
                route.profile().application() != 0 ? route.profile().application() : Application.NASREQ);
        Context context = session.context(caller.client(), false).with(route.rules());
        Draft draft = shared.engine().access(caller.request(), context, session.application());
        BiConsumer<Packet, String> judge = (reply, why) -> findings.compared(
                caller.user(),
                Difference.between(legacy, reply, why, shared.engine().dictionary(), shadow.ignored()));
        Note untranslatable = Note.refusalAmong(draft.notes());
        if (untranslatable != null) {
            judge.accept(Engine.reject(caller.request()), untranslatable.toString());
            return;
        }
        send(draft, session, route, null, delivery -> {
            if (delivery instanceof Delivery.Answered answered) {
                Reply reply = shared.engine().reply(caller.request(), answered.answer(), context);
                Note refusal = Note.refusalAmong(reply.notes());
                judge.accept(
                        reply.packet(), refusal != null ? refusal.toString() : Verdict.describe(answered.answer()));
                close(session, answered, reply);
            } else {
                findings.count(Result.UNANSWERED);
            }
        });
    }

    void mirror(Caller caller, Shadow shadow) {
        if (isFull()) {
            return;
        }
        Route route = shadow.side();
        Bookkeeper.Booking booking = bookkeeper.book(caller);
        Session session = booking.session();
        Context context = session.context(caller.client(), false).with(route.rules());
        Draft draft =
                shared.engine().accounting(caller.request(), context, route.accountingApplication(), booking.number());
        booking.markRecorded();
        if (RecordType.of(caller.request()) == RecordType.STOP) {
            // Or it would take a live session's room until its idle time is over.
            session.end();
            sessions.keep(session);
        }
        send(
                draft,
                session,
                route,
                null,
                delivery -> findings.count(outcomeOf(delivery) == Outcome.DONE ? Result.MIRRORED : Result.UNANSWERED));
    }

    private boolean isFull() {
        boolean full = inFlight.get() >= MAX_IN_FLIGHT;
        if (full) {
            findings.count(Result.SHED);
        }
        return full;
    }

    /** Nobody is online through the shadow, so whatever it has opened ends at once. */
    private void close(Session session, Delivery.Answered answered, Reply reply) {
        Message answer = answered.answer();
        if (Verdict.of(answer) == Verdict.ACCEPTED
                && answer.number(KnownAvp.AUTH_SESSION_STATE) != NO_STATE_MAINTAINED) {
            Route route = answered.anchor().route();
            Draft draft = Engine.termination(
                    session.application(),
                    TerminationCause.SERVICE_NOT_PROVIDED,
                    session.user(),
                    reply.serverClasses(),
                    route.rules());
            send(draft, session, route, answered.anchor(), delivery -> {});
        }
    }

    private void send(Draft draft, Session session, Route route, @Nullable Anchor anchor, Consumer<Delivery> done) {
        Transaction transaction = new Transaction(Transaction.Type.SHADOW, session.client());
        transaction.setUser(session.user());
        transaction.setSession(session.id(), route.name());
        transaction.add(draft.notes());
        String realm = route.realmFor(session.user(), Route.realmOf(session.user()));
        inFlight.incrementAndGet();
        shared.courier()
                .deliver(
                        new Parcel(
                                draft,
                                session.id(),
                                session.origin(),
                                route,
                                realm,
                                anchor,
                                anchor != null,
                                transaction),
                        Runnable::run,
                        delivery -> {
                            try {
                                transaction.finish(outcomeOf(delivery));
                                shared.observer().finished(transaction);
                                done.accept(delivery);
                            } finally {
                                inFlight.decrementAndGet();
                            }
                        });
    }

    private static Outcome outcomeOf(Delivery delivery) {
        if (delivery instanceof Delivery.Answered answered) {
            return Verdict.of(answered.answer()) == Verdict.ACCEPTED ? Outcome.DONE : Outcome.REJECT;
        }
        return Outcome.UNANSWERED;
    }
}
