package io.r2d.harness.internal.aka;

import static io.r2d.harness.internal.aka.Primitives.join;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.harness.internal.aka.Turn.Reason;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The server's side of one authentication. The first digit of the handset's identity picks the method. */
public final class Conversation {
    // RFC 4187 section 10.19
    private static final int GENERAL_FAILURE = Eap.PHASE_BIT;
    private static final int FAILURE_AFTER_AUTHENTICATION = 0;
    private static final int NOT_SUBSCRIBED = 1031;

    private final AuthenticationCentre centre;
    private final byte[] network;

    private Method method = Method.AKA;
    private int identifier;
    private @Nullable Eap asked;
    private Step next = this::begin;

    private interface Step {
        Turn take(Eap response) throws AkaException;
    }

    /** What the AKA-Identity round has told. */
    private record Claim(
            Subscription user, byte[] identity, @Nullable Pdn wish, byte[] checkcode) {
        Pdn offer() {
            return wish == null ? user.pdn() : user.pdn().offerFor(wish);
        }
    }

    /** The network's name, such as WLAN, goes into the keys of AKA'. */
    public Conversation(AuthenticationCentre centre, String network) {
        this.centre = centre;
        this.network = network.getBytes(UTF_8);
    }

    /** Takes the handset's packets, from EAP-Response/Identity until the turn is no longer {@link Turn.Asking}. */
    public Turn respond(byte[] packet) {
        try {
            Eap response = Eap.parse(packet);
            if (asked == null) {
                identifier = response.identifier();
            } else if (response.identifier() != identifier) {
                // RFC 3748 section 4.1: it answers something else, so the request stands.
                return new Turn.Asking(asked.bytes());
            }
            if (response.code() != Eap.RESPONSE || response.type() != (asked == null ? Eap.IDENTITY : method.type)) {
                return fail(Reason.NOT_AUTHENTICATED, "the handset does not speak " + method);
            }
            return asked != null && givesUp(response)
                    ? fail(Reason.NOT_AUTHENTICATED, "the handset refused the server's request")
                    : next.take(response);
        } catch (AkaException e) {
            String why = String.valueOf(e.getMessage());
            return asked == null || asked.subtype() == Eap.AKA_NOTIFICATION
                    ? fail(Reason.NOT_AUTHENTICATED, why)
                    : refuse(notification(GENERAL_FAILURE), Reason.NOT_AUTHENTICATED, why);
        }
    }

    /** RFC 4187 section 4.1.2.2 distrusts EAP-Response/Identity, and RFC 7458 needs the AKA-Identity round. */
    private Turn begin(Eap response) {
        method = Method.of(new String(response.data(), UTF_8));
        Eap request = request(Eap.AKA_IDENTITY, At.PERMANENT_ID_REQ.of(0));
        return ask(request, answer -> identified(request, answer));
    }

    private Turn identified(Eap request, Eap response) throws AkaException {
        expect(Eap.AKA_IDENTITY, response);
        Attributes attributes = response.attributes();
        byte[] identity = attributes.counted(At.IDENTITY);
        String name = new String(identity, UTF_8).split("@", -1)[0];
        Subscription user = name.startsWith(method.prefix) ? centre.find(name.substring(1)) : null;
        if (user == null) {
            return refuse(notification(GENERAL_FAILURE), Reason.UNKNOWN_USER, "no such subscriber");
        }
        byte[] checkcode = method.checkcode(join(request.bytes(), response.bytes()));
        return challenge(new Claim(user, identity, Pdn.read(attributes), checkcode), true);
    }

    private Turn challenge(Claim claim, boolean mayResynchronize) {
        Quintet quintet = centre.next(claim.user());
        Keys keys = Keys.derive(method, claim.identity(), quintet, network);
        Eap request = request(
                Eap.AKA_CHALLENGE,
                At.RAND.of(0, quintet.rand()),
                At.AUTN.of(0, quintet.autn()),
                method == Method.AKA ? At.NONE : join(At.KDF.of(Eap.KDF), At.KDF_INPUT.counted(network)),
                At.CHECKCODE.of(0, claim.checkcode()),
                claim.offer().attributes(),
                claim.user().imei().isEmpty() ? At.NONE : SerialId.request());
        return ask(keys.sign(request), response -> {
            if (mayResynchronize && response.subtype() == Eap.AKA_SYNCHRONIZATION_FAILURE) {
                centre.resynchronize(
                        claim.user(), quintet.rand(), response.attributes().value(At.AUTS));
                return challenge(claim, false);
            }
            expect(Eap.AKA_CHALLENGE, response);
            Attributes attributes = keys.verify(response);
            authenticate(claim, quintet, attributes);
            return authorize(claim, keys, attributes);
        });
    }

    private static void authenticate(Claim claim, Quintet quintet, Attributes attributes) throws AkaException {
        byte[] res = quintet.res();
        if (attributes.head(At.RES) != res.length * Byte.SIZE
                || !MessageDigest.isEqual(attributes.body(At.RES, res.length), res)) {
            throw new AkaException("AT_RES is wrong");
        }
        // RFC 7458 section 6: AT_CHECKCODE is no longer optional once AKA-Identity has carried a wish.
        if ((claim.wish() != null || attributes.has(At.CHECKCODE))
                && !MessageDigest.isEqual(attributes.body(At.CHECKCODE), claim.checkcode())) {
            throw new AkaException("AT_CHECKCODE is wrong");
        }
        if (attributes.has(At.MN_SERIAL_ID)) {
            throw new AkaException("AT_MN_SERIAL_ID is not encrypted");
        }
    }

    private Turn authorize(Claim claim, Keys keys, Attributes attributes) throws AkaException {
        Subscription user = claim.user();
        if (!user.imei().isEmpty() && !SerialId.names(user.imei(), keys.decrypt(attributes))) {
            return refuse(
                    keys.sign(notification(FAILURE_AFTER_AUTHENTICATION)),
                    Reason.WRONG_DEVICE,
                    "the SIM is not in its own handset");
        }
        String wanted = Apn.read(attributes);
        Handover handover = Handover.read(attributes);
        Subscription.Cellular earlier = handover == null ? null : user.find(handover, wanted);
        String apn = user.grant(earlier == null ? wanted : earlier.apn());
        if (apn == null) {
            return refuse(
                    keys.sign(notification(NOT_SUBSCRIBED)), Reason.APN_NOT_SUBSCRIBED, "the APN is not subscribed");
        }
        return new Turn.Granted(
                Eap.ending(Eap.SUCCESS, identifier).bytes(), keys.session(), apn, claim.offer(), earlier);
    }

    /** RFC 4187 section 6.3.3: a notification round comes before the EAP-Failure. */
    private Turn refuse(Eap notification, Reason reason, String why) {
        return ask(notification, response -> fail(reason, why));
    }

    private Turn fail(Reason reason, String why) {
        return new Turn.Refused(Eap.ending(Eap.FAILURE, identifier).bytes(), reason, why);
    }

    private Turn ask(Eap request, Step then) {
        identifier = request.identifier();
        asked = request;
        next = then;
        return new Turn.Asking(request.bytes());
    }

    private Eap notification(int code) {
        return request(Eap.AKA_NOTIFICATION, At.NOTIFICATION.of(code));
    }

    private Eap request(int subtype, byte[]... attributes) {
        return Eap.aka(Eap.REQUEST, (identifier + 1) & 0xff, method, subtype, attributes);
    }

    private static boolean givesUp(Eap response) {
        return response.subtype() == Eap.AKA_CLIENT_ERROR || response.subtype() == Eap.AKA_AUTHENTICATION_REJECT;
    }

    private static void expect(int subtype, Eap response) throws AkaException {
        if (response.subtype() != subtype) {
            throw new AkaException("subtype " + response.subtype() + " is out of turn");
        }
    }
}
