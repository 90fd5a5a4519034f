package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.session.Handle;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.Session.Stage;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.TerminationCause;
import io.r2d.mappings.internal.Token;
import io.r2d.mappings.internal.Verdict;
import io.r2d.mappings.internal.sim.Facts;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Access-Request to AAR or DER, and back (RFC 4005 section 9.1, RFC 4072 section 6.1). */
final class AccessFlow {
    private final Shared shared;
    private final Engine engine;
    private final SessionStore sessions;
    private final Courier courier;
    private final Terminations terminations;
    private final ProxyFlow proxy;

    AccessFlow(Shared shared, ProxyFlow proxy) {
        this.shared = shared;
        this.engine = shared.engine();
        this.sessions = shared.sessions();
        this.courier = shared.courier();
        this.terminations = shared.terminations();
        this.proxy = proxy;
    }

    void serve(Call<ClientConfig> call, Caller caller, List<Route> routes) {
        Packet request = call.request();
        Token token = Token.fromState(request);
        Session known = token == null ? null : sessions.find(token.sessionId());
        if (known != null && !known.belongsTo(call.client())) {
            call.reject(Cause.FOREIGN_TOKEN, "it belongs to client " + known.client());
            return;
        }
        String realm = realmOf(caller.user(), token);
        Route matched = Route.find(routes, caller.client().name(), Kind.AUTH, caller.user(), realm, request);
        if (matched != null && Sides.isAboutProxiedLogin(matched, request)) {
            proxy.serve(call, request, matched, () -> {});
            return;
        }
        // Without a credential, nothing but our own record of the login stands between this request and an accept.
        if (Engine.isAuthorizeOnly(request) && !isLoggedIn(known, caller)) {
            call.reject(Cause.NO_LIVE_SESSION, "");
            return;
        }
        if (token != null) {
            int application =
                    applicationOf(request, Sides.ofSession(matched, viaOf(known, token), caller.user(), request));
            if (continues(token, known, request, application)) {
                resume(
                        call,
                        caller,
                        routes,
                        known != null ? known : sessions.begin(token.sessionId(), caller, application),
                        token);
                return;
            }
        }
        Route route = Sides.ofLogin(matched, caller.user(), request);
        if (route == null) {
            rejectUnrouted(call, realm);
        } else if (route.toServers()) {
            Packet plain = token == null ? request : Token.removeAll(request, token.sessionId());
            proxy.serve(call, plain, route, () -> supersede(call, caller));
        } else {
            Session session = sessions.begin(null, caller, applicationOf(request, route));
            call.translate(() -> send(call, caller, session, route, route.realmFor(caller.user(), realm), null, false));
        }
    }

    private static boolean isLoggedIn(@Nullable Session known, Caller caller) {
        return known != null && known.isAuthenticated() && known.isKnownAs(caller.user());
    }

    /** The application of a session that begins with this request. */
    private static int applicationOf(Packet request, @Nullable Route route) {
        if (route != null && route.profile().application() != 0) {
            return route.profile().application();
        }
        return request.has(Types.EAP_MESSAGE) ? Application.EAP : Application.NASREQ;
    }

    /** The peer that answered earlier in the session, as far as is known. */
    private static String viaOf(@Nullable Session known, Token token) {
        Anchor anchor = known == null ? null : serverOf(known);
        Identity server = token.server();
        return anchor != null ? anchor.via() : server != null ? server.host() : "";
    }

    /** A RADIUS server has let the user in, so the next Start is not that of an earlier login that never had one. */
    void supersede(Call<ClientConfig> call, Caller caller) {
        if (call.transaction().outcome() == Outcome.ACCEPT) {
            for (Handle handle : Handle.ofWaitingLogin(caller)) {
                Session earlier = sessions.find(handle);
                if (earlier != null && earlier.awaitsRecord()) {
                    terminations.endNow(earlier, TerminationCause.USER_MOVED);
                }
            }
        }
    }

    /** Not if the server has forgotten the Session-Id, never knew it, or knows it in another application. */
    private boolean continues(Token token, @Nullable Session known, Packet request, int application) {
        if (known == null) {
            return !sessions.hasDeparted(token.sessionId());
        }
        return known.stage() != Stage.ENDED
                && known.stage() != Stage.ACCOUNTING
                && (known.application() == application || Engine.isAuthorizeOnly(request) || staysOnItsRoute(known));
    }

    /** A profile's application came with the route, which a later round of the conversation need not match. */
    private static boolean staysOnItsRoute(Session known) {
        return known.isConversing() && Application.vendorOf(known.application()) != 0;
    }

    private void resume(Call<ClientConfig> call, Caller caller, List<Route> routes, Session session, Token token) {
        Packet request = call.request();
        Anchor anchor = serverOf(session);
        // A renewal may move to another server. The response to a challenge means nothing to any other.
        boolean pinned = anchor == null || session.isConversing() || Engine.isAuthorizeOnly(request);
        String user = pinned || caller.user().isEmpty() ? session.user() : caller.user();
        String realm = realmOf(user, token);
        Route route = anchor != null && pinned
                ? anchor.route()
                : Sides.ofSession(
                        Route.find(routes, call.client().name(), Kind.AUTH, user, realm, request),
                        viaOf(session, token),
                        user,
                        request);
        if (route == null) {
            rejectUnrouted(call, realm);
        } else if (route.toServers()) {
            // The route has changed since the login, so the renewal is a new login there.
            proxy.serve(call, Token.removeAll(request, session.id()), route, () -> {});
        } else {
            Anchor server = anchor == null ? anchorOf(token, route) : anchor.holdsOn(route) ? anchor : null;
            call.translate(() -> send(call, caller, session, route, route.realmFor(user, realm), server, pinned));
        }
    }

    private void send(
            Call<ClientConfig> call,
            Caller caller,
            Session session,
            Route route,
            String realm,
            @Nullable Anchor anchor,
            boolean pinned) {
        Packet request = call.request();
        Facts facts = SimWatch.request(request, session, call.transaction());
        Context context =
                session.context(call.client(), true).with(route.rules().knowing(facts));
        Draft draft = engine.access(request, context, session.application());
        call.transaction().add(draft.notes());
        Note refusal = Note.refusalAmong(draft.notes());
        if (refusal != null) {
            call.reject(Cause.UNTRANSLATABLE, refusal.toString());
            return;
        }
        String id = session.id();
        call.transaction().setSession(id, route.name());
        courier.deliver(
                new Parcel(draft, id, session.origin(), route, realm, anchor, pinned, call.transaction()),
                call.loop(),
                delivery -> call.guard(() -> delivered(call, caller, session, context, route, delivery)));
    }

    private static void rejectUnrouted(Call<ClientConfig> call, String realm) {
        call.reject(Cause.NO_ROUTE, "realm " + Printable.quoted(realm));
    }

    /** Null if no server has answered this gateway; a session known by its Class has only a route. */
    private static @Nullable Anchor serverOf(Session session) {
        Anchor anchor = session.loginAnchor();
        return anchor == null || anchor.via().isEmpty() ? null : anchor;
    }

    /** A request that names no user, in a session that is not in the cache, has only its token to go by. */
    private static String realmOf(String user, @Nullable Token token) {
        Identity server = token == null ? null : token.server();
        return user.isEmpty() && server != null ? server.realm().toLowerCase(Locale.ROOT) : Route.realmOf(user);
    }

    /** A token can name any server, so it leads straight to a peer only if the route does too. */
    private static @Nullable Anchor anchorOf(Token token, Route route) {
        Identity server = token.server();
        return server == null ? null : new Anchor(route, route.leadsTo(server.host()) ? server.host() : "", server);
    }

    private void delivered(
            Call<ClientConfig> call, Caller caller, Session asked, Context context, Route route, Delivery delivery) {
        if (delivery instanceof Delivery.Answered answered) {
            Facts facts = SimWatch.answer(answered.answer(), call.transaction());
            Reply reply = engine.reply(
                    call.request(),
                    answered.answer(),
                    context.with(route.rules().knowing(facts)));
            call.transaction().add(reply.notes());

            String reason =
                    reply.verdict() == Verdict.REJECTED ? route.profile().explain(answered.answer()) : null;
            if (reason != null) {
                call.transaction().setCause(Cause.SUBSCRIBER_REFUSED, reason);
            } else if (reply.verdict() == Verdict.FAILED_CLOSED) {
                call.transaction().setCause(Cause.FAILED_CLOSED, String.valueOf(Note.refusalAmong(reply.notes())));
            } else if (reply.verdict() == Verdict.REJECTED && hasUnreadablePassword(call)) {
                call.transaction().setCause(Cause.UNREADABLE_PASSWORD, "");
            }
            shared.answered(
                    asked,
                    caller,
                    answered,
                    reply,
                    facts,
                    call.loop(),
                    session -> call.guard(() -> {
                        call.reply(reply.packet());
                        if (reply.verdict() == Verdict.FAILED_CLOSED) {
                            terminations.endNow(session, TerminationCause.BAD_ANSWER);
                        }
                    }));
        } else if (delivery instanceof Delivery.Failed failed) {
            if (failed.isTemporary() && !route.rejectsWhenUnavailable()) {
                call.drop(failed.cause(), failed.detail());
            } else {
                call.reject(failed.cause(), failed.detail());
            }
        }
    }

    /** Nothing in an unsigned request shows a wrong secret, except that the password comes out as noise. */
    private static boolean hasUnreadablePassword(Call<ClientConfig> call) {
        byte[] password = call.request().first(Types.USER_PASSWORD);
        return password != null && !call.request().has(Types.MESSAGE_AUTHENTICATOR) && !Printable.isText(password);
    }
}
