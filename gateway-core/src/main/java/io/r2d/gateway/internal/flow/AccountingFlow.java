package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Bookkeeper.Booking;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.session.Restart;
import io.r2d.gateway.internal.session.Session;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.TerminationCause;
import io.r2d.mappings.internal.Token;
import io.r2d.mappings.internal.Verdict;
import io.r2d.mappings.internal.sim.Facts;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.text.Printable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Accounting-Request to ACR (RFC 4005 section 9.1). The NAS hears nothing until a server or the spool has the record. */
final class AccountingFlow {
    private final Shared shared;
    private final ProxyFlow proxy;
    private final @Nullable SpoolIntake spool;

    AccountingFlow(Shared shared, ProxyFlow proxy, @Nullable SpoolIntake spool) {
        this.shared = shared;
        this.proxy = proxy;
        this.spool = spool;
    }

    void serve(Call<ClientConfig> call, Caller caller, List<Route> routes) {
        shared.cluster().book(caller, call.loop(), booking -> call.guard(() -> booked(call, caller, routes, booking)));
    }

    /** The login's name decides, because the server may have given the NAS another to account under. */
    static @Nullable Route routeOf(List<Route> routes, String client, Packet request, Session session) {
        String user = session.user();
        Route route = Route.find(routes, client, Kind.ACCT, user, Route.realmOf(user), request);
        if (route != null) {
            return Sides.ofRecord(route, session, request);
        }
        Anchor earlier = session.accountingAnchor();
        if (earlier != null && earlier.route().match().kind() != Kind.AUTH) {
            // It matched on an attribute that this record lacks.
            return earlier.route();
        }
        return RecordType.isOnOrOff(request) ? Route.findForNas(routes, client) : null;
    }

    /** The ACR for a record, bound for the server that took the session's earlier ones. */
    static Parcel parcelOf(
            Engine engine,
            Packet request,
            Context context,
            Session session,
            long number,
            Route route,
            Transaction transaction) {
        Facts facts = session.facts();
        String id = session.id();
        Draft draft = engine.accounting(
                request, context.with(route.rules().knowing(facts)), route.accountingApplication(), number);
        transaction.add(draft.notes());
        transaction.setFacts(facts);
        transaction.setSession(id, route.name());
        Anchor anchor = session.accountingAnchor();
        return new Parcel(
                draft,
                id,
                session.origin(),
                route,
                route.realmFor(context.user(), Route.realmOf(context.user())),
                anchor != null && anchor.holdsOn(route) ? anchor : null,
                false,
                transaction);
    }

    private void booked(Call<ClientConfig> call, Caller caller, List<Route> routes, Booking booking) {
        Packet request = call.request();
        Session session = booking.session();
        if (booking.hadForeignToken()) {
            call.transaction().setCause(Cause.FOREIGN_TOKEN, "the record goes under a session of its own");
        }
        if (booking.isOnOrOff() && call.client().accountingOnEndsSessions() && !booking.isRepeat()) {
            restart(call, shared.sessions().restartBy(caller, session));
        }
        Route route = routeOf(routes, call.client().name(), request, session);
        if (route == null) {
            call.drop(Cause.NO_ROUTE, "realm " + Printable.quoted(Route.realmOf(session.user())));
            return;
        }
        if (session.loginAnchor() == null && session.stage() == Session.Stage.ONLINE) {
            recallLogin(call, session, routes);
        }
        call.transaction().setFacts(session.facts());
        call.transaction().setSession(session.id(), route.name());
        if (spool != null) {
            if (!proxy.dropsLoop(call)) {
                spool.take(call, booking);
            }
        } else if (route.toServers()) {
            proxy.serve(call, Token.removeAll(request, session.id()), route, () -> recorded(call, booking, null));
        } else {
            call.translate(() -> relay(call, booking, route));
        }
    }

    private void relay(Call<ClientConfig> call, Booking booking, Route route) {
        Session session = booking.session();
        Context context = session.context(call.client(), false);
        Parcel parcel = parcelOf(
                shared.engine(), call.request(), context, session, booking.number(), route, call.transaction());
        shared.courier().deliver(parcel, call.loop(), delivery -> call.guard(() -> delivered(call, booking, delivery)));
    }

    private void restart(Call<ClientConfig> call, Restart restart) {
        shared.cluster().announce(restart);
        if (!shared.sessions().restarted(restart)) {
            call.transaction().setCause(Cause.NOT_TERMINATED, "too many NAS have restarted at once");
        }
    }

    /** The session is known by its Class alone, and its STR will need a route and the server's Class values. */
    private void recallLogin(Call<ClientConfig> call, Session session, List<Route> routes) {
        String user = session.user();
        Route route = Sides.ofSession(
                Route.find(routes, call.client().name(), Kind.AUTH, user, Route.realmOf(user), call.request()),
                "",
                user,
                call.request());
        Draft plain = shared.engine()
                .accounting(call.request(), session.context(call.client(), false), Application.ACCOUNTING, 0);
        session.recall(
                route == null || route.toServers() ? null : new Anchor(route, "", null),
                plain.body().stream()
                        .filter(avp -> avp.is(KnownAvp.CLASS))
                        .map(Avp::value)
                        .toList());
    }

    private void delivered(Call<ClientConfig> call, Booking booking, Delivery delivery) {
        if (delivery instanceof Delivery.Failed failed) {
            call.drop(failed.cause(), failed.detail());
        } else if (delivery instanceof Delivery.Answered answered) {
            if (Verdict.of(answered.answer()) != Verdict.ACCEPTED) {
                call.drop(Cause.NOT_RECORDED, Verdict.describe(answered.answer()));
                return;
            }
            call.reply(Packet.of(Code.ACCOUNTING_RESPONSE, List.of()));
            recorded(call, booking, answered.anchor());
        }
    }

    private void recorded(Call<ClientConfig> call, Booking booking, @Nullable Anchor server) {
        Runnable note = () -> {
            booking.markRecorded();
            if (server != null) {
                booking.session().recordedBy(server);
            }
        };
        if (booking.ends()) {
            shared.terminations().endNow(booking.session(), TerminationCause.of(call.request()), note);
        } else {
            shared.change(booking.session(), note);
        }
    }
}
