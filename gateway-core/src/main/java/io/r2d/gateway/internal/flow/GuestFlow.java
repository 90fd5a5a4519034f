package io.r2d.gateway.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Guest;
import io.r2d.gateway.internal.session.Guests;
import io.r2d.gateway.internal.upstream.Errand;
import io.r2d.gateway.internal.upstream.Report;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Question;
import io.r2d.mappings.internal.Ruling;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Diameter NAS's AAR, DER, ACR and STR, served by a RADIUS server (RFC 4005 section 9.2, RFC 4072 section 6.2). */
final class GuestFlow {
    private final Shared shared;
    private final Guests guests;
    private final Executor loop;

    GuestFlow(Shared shared, Guests guests, Executor loop) {
        this.shared = shared;
        this.guests = guests;
        this.loop = loop;
    }

    void serve(PeerCall call) {
        Message request = call.request();
        Identity origin = Identity.originOf(request);
        if (origin == null) {
            call.refuse(
                    Cause.UNTRANSLATABLE,
                    new Fault(
                            Result.INVALID_AVP_VALUE, "the origin is not a name", request.first(KnownAvp.ORIGIN_HOST)));
            return;
        }
        Guest guest = guests.of(call.sessionId(), origin);
        if (request.is(Command.SESSION_TERMINATION)) {
            // RADIUS has no such message; the server learns of the end from the Stop.
            call.answer(guests.end(guest) ? Result.SUCCESS : Result.UNKNOWN_SESSION_ID, List.of());
            return;
        }
        Kind kind = request.is(Command.ACCOUNTING) ? Kind.ACCT : Kind.AUTH;
        List<Attribute> defaults = guest.defaults(kind, Engine.isAuthorizeOnly(request));
        Question plain = shared.engine().question(request, defaults);
        boolean renewal = kind == Kind.AUTH && Engine.isAuthorizeOnly(plain.packet());
        boolean pinned = renewal || (kind == Kind.AUTH && guest.isConversing());
        Route route = pinned ? guest.route() : routeOf(call, kind, plain.packet());
        Question question = route == null || route.rules().isEmpty()
                ? plain
                : shared.engine().question(request, defaults, route.rules(), plain.packet());
        call.transaction().add(question.notes());
        Fault fault = question.fault();
        Packet known = withOwnName(question.packet(), plain.packet());
        if (fault != null) {
            call.refuse(Cause.UNTRANSLATABLE, fault);
        } else if (!renewal || !reauthorize(call, guest, known)) {
            ask(call, guest, question.packet(), known, route, pinned);
        }
    }

    private @Nullable Route routeOf(PeerCall call, Kind kind, Packet question) {
        List<String> realms =
                List.of(call.request().text(KnownAvp.DESTINATION_REALM), Route.realmOf(Engine.userOf(question, UTF_8)));
        return Route.findForPeer(shared.config().get().routes(), call.peer(), kind, realms, question);
    }

    /** The session goes by the name that the NAS gave, and the server's changes by the one that rules made of it. */
    private static Packet withOwnName(Packet ruled, Packet plain) {
        byte[] name = plain.first(Types.USER_NAME);
        if (name == null || Arrays.equals(name, ruled.first(Types.USER_NAME))) {
            return ruled;
        }
        return ruled.withAttributes(
                Stream.concat(Stream.of(Attribute.of(Types.USER_NAME, name)), ruled.attributes().stream())
                        .toList());
    }

    /**
     * Without a credential, nothing but our own record of the login stands between this request and an accept. False if
     * it is still for the server to answer.
     */
    private boolean reauthorize(PeerCall call, Guest guest, Packet question) {
        if (!guest.isAuthenticated() || !guest.isKnownAs(Engine.userOf(question, UTF_8))) {
            call.refuse(
                    Cause.NO_LIVE_SESSION,
                    new Fault(Result.AUTHORIZATION_REJECTED, "no such session has authenticated"));
            return true;
        }
        Guest.Change change = guest.change();
        Packet changed = guest.changedGrant(guests.now());
        Route route = guest.route();
        if (change == null || changed == null || route == null) {
            return false;
        }
        // RFC 5176 section 4: the server has said in its CoA-Request what it would say now.
        guest.offer(null);
        if (rule(call, guest, question, new Report.Replied(changed, guest.server()), route)) {
            change.collected().run();
        }
        return true;
    }

    private void ask(PeerCall call, Guest guest, Packet question, Packet known, @Nullable Route route, boolean pinned) {
        if (route == null) {
            String realm = call.request().text(KnownAvp.DESTINATION_REALM);
            call.refuse(
                    Cause.NO_ROUTE,
                    new Fault(Result.REALM_NOT_SERVED, "no route for realm " + Printable.quoted(realm)));
            return;
        }
        call.transaction().setSession(call.transaction().sessionId(), route.name());
        shared.upstream()
                .ask(
                        new Errand(question, route, guest.server(), pinned, call.transaction()),
                        loop,
                        report -> call.guard(() -> reported(call, guest, known, route, report)));
    }

    private void reported(PeerCall call, Guest asked, Packet question, Route route, Report report) {
        // Another of its requests may have been answered meanwhile.
        Guest guest = guests.of(asked.id(), asked.origin());
        if (report instanceof Report.Replied
                && question.code() == Code.ACCESS_REQUEST
                && Engine.isAuthorizeOnly(question)
                && !guest.isAuthenticated()) {
            call.refuse(Cause.NO_LIVE_SESSION, new Fault(Result.AUTHORIZATION_REJECTED, "the session has ended"));
        } else if (report instanceof Report.Replied replied && question.code() == Code.ACCESS_REQUEST) {
            rule(call, guest, question, replied, route);
        } else if (report instanceof Report.Replied) {
            guest.accountsBy(route);
            guests.recorded(guest, call.peer(), question);
            call.answer(Result.SUCCESS, List.of());
        } else if (report instanceof Report.Failed failed) {
            if (route.rejectsWhenUnavailable() && question.code() == Code.ACCESS_REQUEST) {
                call.refuse(
                        failed.cause(),
                        new Fault(Result.AUTHENTICATION_REJECTED, failed.detail() + " does not answer"));
            } else {
                call.drop(failed.cause(), failed.detail());
            }
        }
    }

    /** False if the reply could not be put into Diameter. */
    private boolean rule(PeerCall call, Guest guest, Packet question, Report.Replied replied, Route route) {
        Ruling ruling = shared.engine().ruling(call.request(), replied.reply(), route.rules());
        call.transaction().add(ruling.notes());
        Note refusal = Note.refusalAmong(ruling.notes());
        if (refusal != null) {
            call.transaction().setCause(Cause.FAILED_CLOSED, refusal.toString());
        }
        Packet reply = refusal == null ? replied.reply() : Engine.reject(question);
        guests.answered(guest, call.peer(), call.request().application(), question, reply, replied.server(), route);
        call.answer(ruling.result(), ruling.avps());
        return refusal == null;
    }
}
