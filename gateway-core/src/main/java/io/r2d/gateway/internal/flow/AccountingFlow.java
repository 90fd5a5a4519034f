package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Bookkeeper;
import io.r2d.gateway.internal.session.Bookkeeper.Booking;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.TerminationCause;
import io.r2d.mappings.internal.Token;
import io.r2d.mappings.internal.Verdict;
import io.r2d.mappings.internal.rules.Rules;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.text.Printable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Accounting-Request to ACR (RFC 4005 section 9.1). The NAS hears nothing until a server has stored the record. */
final class AccountingFlow {
    private final Engine engine;
    private final SessionStore sessions;
    private final Bookkeeper bookkeeper;
    private final Courier courier;
    private final Terminations terminations;
    private final ProxyFlow proxy;

    AccountingFlow(Shared shared, ProxyFlow proxy) {
        this.engine = shared.engine();
        this.sessions = shared.sessions();
        this.bookkeeper = new Bookkeeper(sessions);
        this.courier = shared.courier();
        this.terminations = shared.terminations();
        this.proxy = proxy;
    }

    void serve(Call<ClientConfig> call, Caller caller, List<Route> routes) {
        Packet request = call.request();
        Booking booking = bookkeeper.book(caller);
        Session session = booking.session();
        if (booking.hadForeignToken()) {
            call.transaction().setCause(Cause.FOREIGN_TOKEN, "the record goes under a session of its own");
        }
        if (RecordType.isOnOrOff(request)
                && call.client().accountingOnEndsSessions()
                && !booking.isRepeat()
                && !sessions.restarted(caller, session)) {
            call.transaction().setCause(Cause.NOT_TERMINATED, "too many NAS have restarted at once");
        }
        // The login's name decides, because the server may have given the NAS another to account under.
        String realm = Route.realmOf(session.user());
        Route route = routeOf(call, session, realm, routes);
        if (route == null) {
            call.drop(Cause.NO_ROUTE, "realm " + Printable.quoted(realm));
            return;
        }
        Context context = session.context(call.client(), false)
                .with(route.toServers() ? Rules.NONE : route.rules().knowing(session.facts()));
        call.transaction().setFacts(session.facts());
        Draft draft = engine.accounting(request, context, route.accountingApplication(), booking.number());
        if (session.loginAnchor() == null && session.stage() == Session.Stage.ONLINE) {
            recallLogin(
                    session,
                    draft,
                    Route.find(routes, call.client().name(), Kind.AUTH, session.user(), realm, request));
        }
        call.transaction().add(draft.notes());
        call.transaction().setSession(session.id(), route.name());
        if (route.toServers()) {
            proxy.serve(call, Token.removeAll(request, session.id()), route, () -> recorded(call, booking));
            return;
        }
        Anchor anchor = session.accountingAnchor();
        anchor = anchor != null && anchor.holdsOn(route) ? anchor : null;
        courier.deliver(
                new Parcel(
                        draft,
                        session.id(),
                        session.origin(),
                        route,
                        route.realmFor(session.user(), realm),
                        anchor,
                        false,
                        call.transaction()),
                call.loop(),
                delivery -> call.guard(() -> delivered(call, booking, delivery)));
    }

    private static @Nullable Route routeOf(Call<ClientConfig> call, Session session, String realm, List<Route> routes) {
        Route route = Route.find(routes, call.client().name(), Kind.ACCT, session.user(), realm, call.request());
        if (route != null) {
            return route;
        }
        Anchor earlier = session.accountingAnchor();
        if (earlier != null && earlier.route().match().kind() != Kind.AUTH) {
            // It matched on an attribute that this record lacks.
            return earlier.route();
        }
        return RecordType.isOnOrOff(call.request())
                ? Route.findForNas(routes, call.client().name())
                : null;
    }

    /** The session is known by its Class alone, and its STR will need a route and the server's Class values. */
    private static void recallLogin(Session session, Draft draft, @Nullable Route route) {
        session.recall(
                route == null || route.toServers() ? null : new Anchor(route, "", null),
                draft.body().stream()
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
            booking.session().recordedBy(answered.anchor());
            call.reply(Packet.of(Code.ACCOUNTING_RESPONSE, List.of()));
            recorded(call, booking);
        }
    }

    private void recorded(Call<ClientConfig> call, Booking booking) {
        booking.markRecorded();
        if (RecordType.of(call.request()) == RecordType.STOP || RecordType.isOnOrOff(call.request())) {
            terminations.endNow(booking.session(), TerminationCause.of(call.request()));
        }
    }
}
