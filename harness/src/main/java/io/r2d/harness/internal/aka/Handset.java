package io.r2d.harness.internal.aka;

import static io.r2d.harness.internal.aka.Primitives.BLOCK;
import static io.r2d.harness.internal.aka.Primitives.join;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A handset with its SIM. It speaks the one method that the first digit of its identity names. */
public final class Handset {
    private static final byte[] NETWORK = "WLAN".getBytes(UTF_8);
    private static final int MAX_IDENTITY_BYTES = 4096;
    private static final int UNABLE_TO_PROCESS = 0;

    private final byte[] identity;
    private final Method method;
    private final Milenage sim;
    private final String imei;

    private long sequence;
    private Wishes wishes = Wishes.NONE;
    private byte[] identityRounds = At.NONE;
    private @Nullable Keys keys;
    private @Nullable Pdn offer;
    private boolean succeeded;

    /** The identity is a permanent one, such as {@code 6<IMSI>@<realm>}. */
    public Handset(String identity, Milenage sim, String imei) {
        this.identity = identity.getBytes(UTF_8);
        this.method = Method.of(identity);
        this.sim = sim;
        this.imei = imei;
    }

    public String identity() {
        return new String(identity, UTF_8);
    }

    /** Starts afresh, with the EAP-Response/Identity that an access point asks for. */
    public byte[] begin(Wishes asked) {
        wishes = asked;
        identityRounds = At.NONE;
        forget();
        return new Eap(Eap.RESPONSE, 0, Eap.IDENTITY, identity).bytes();
    }

    /** The response to a packet from the network, or null if none is due. */
    public byte @Nullable [] respond(byte[] packet) {
        Eap eap;
        try {
            eap = Eap.parse(packet);
        } catch (AkaException discarded) {
            return null;
        }
        if (eap.code() == Eap.REQUEST) {
            return answer(eap).bytes();
        }
        // RFC 4187 section 6.3.4: a Success counts only once the network has proved itself.
        succeeded = eap.code() == Eap.SUCCESS && keys != null;
        return null;
    }

    /** The MSK; empty unless the authentication has succeeded. */
    public byte[] sessionKey() {
        return succeeded && keys != null ? keys.session().clone() : new byte[0];
    }

    /** What the network offered in its challenge, or null. */
    public @Nullable Pdn offer() {
        return offer;
    }

    private Eap answer(Eap request) {
        if (request.type() == Eap.IDENTITY) {
            return new Eap(Eap.RESPONSE, request.identifier(), Eap.IDENTITY, identity);
        }
        if (request.type() != method.type) {
            return new Eap(Eap.RESPONSE, request.identifier(), Eap.NAK, new byte[] {(byte) method.type});
        }
        try {
            return switch (request.subtype()) {
                case Eap.AKA_IDENTITY -> identify(request);
                case Eap.AKA_CHALLENGE -> meet(request);
                case Eap.AKA_NOTIFICATION -> acknowledge(request);
                default -> throw new AkaException("subtype " + request.subtype() + " is not supported");
            };
        } catch (AkaException e) {
            forget();
            return response(request, Eap.AKA_CLIENT_ERROR, At.CLIENT_ERROR_CODE.of(UNABLE_TO_PROCESS));
        }
    }

    private Eap identify(Eap request) throws AkaException {
        Attributes attributes = request.attributes();
        if (Stream.of(At.ANY_ID_REQ, At.FULLAUTH_ID_REQ, At.PERMANENT_ID_REQ).noneMatch(attributes::has)) {
            throw new AkaException("no identity is asked for");
        }
        if (identityRounds.length > MAX_IDENTITY_BYTES) {
            throw new AkaException("too many identity rounds");
        }
        Pdn pdn = wishes.pdn();
        Eap response = response(
                request, Eap.AKA_IDENTITY, At.IDENTITY.counted(identity), pdn == null ? At.NONE : pdn.attributes());
        identityRounds = join(identityRounds, request.bytes(), response.bytes());
        return response;
    }

    private Eap meet(Eap challenge) throws AkaException {
        forget();
        Attributes attributes = challenge.attributes();
        byte[] rand = attributes.body(At.RAND, BLOCK);
        byte[] autn = attributes.body(At.AUTN, BLOCK);
        Quintet quintet = sim.answer(rand, autn);
        if (quintet == null || (method == Method.AKA_PRIME && !isBoundToWlan(attributes, autn))) {
            return response(challenge, Eap.AKA_AUTHENTICATION_REJECT);
        }
        long offered = sim.sequenceInAutn(rand, autn);
        if (offered <= sequence) {
            byte[] kdf = method == Method.AKA ? At.NONE : At.KDF.of(Eap.KDF);
            return response(challenge, Eap.AKA_SYNCHRONIZATION_FAILURE, At.AUTS.of(sim.auts(rand, sequence)), kdf);
        }
        sequence = offered;
        return prove(challenge, quintet);
    }

    /** RFC 5448 sections 3.1 to 3.3: the function, the network's name and AMF's separation bit. */
    private static boolean isBoundToWlan(Attributes attributes, byte[] autn) throws AkaException {
        return attributes.head(At.KDF) == Eap.KDF
                && Arrays.equals(attributes.counted(At.KDF_INPUT), NETWORK)
                && (autn[Milenage.SQN] & 0x80) != 0;
    }

    private Eap prove(Eap challenge, Quintet quintet) throws AkaException {
        Keys fresh = Keys.derive(method, identity, quintet, NETWORK);
        Attributes attributes = fresh.verify(challenge);
        byte[] checkcode = method.checkcode(identityRounds);
        if (attributes.has(At.CHECKCODE) && !MessageDigest.isEqual(attributes.body(At.CHECKCODE), checkcode)) {
            throw new AkaException("AT_CHECKCODE is wrong");
        }
        // RFC 7458 section 5.6: only to a network that is authenticated and has asked, and only encrypted.
        boolean serialAsked = SerialId.isAskedIn(fresh.decrypt(attributes)) || SerialId.isAskedIn(attributes);
        offer = Pdn.read(attributes);
        keys = fresh;
        return fresh.sign(response(
                challenge,
                Eap.AKA_CHALLENGE,
                At.RES.of(quintet.res().length * Byte.SIZE, quintet.res()),
                At.CHECKCODE.of(0, checkcode),
                Apn.attribute(wishes.apn()),
                Handover.attributes(wishes.handover()),
                serialAsked ? fresh.encrypt(Primitives.randomBlock(), SerialId.attribute(imei)) : At.NONE));
    }

    /** This handset never asks for result indications, so every notification is of failure (RFC 4187 section 6.2). */
    private Eap acknowledge(Eap notification) throws AkaException {
        Keys current = keys;
        forget();
        Eap response = response(notification, Eap.AKA_NOTIFICATION);
        if ((notification.attributes().head(At.NOTIFICATION) & Eap.PHASE_BIT) != 0) {
            return response;
        }
        if (current == null) {
            throw new AkaException("the notification is out of phase");
        }
        current.verify(notification);
        return current.sign(response);
    }

    private void forget() {
        keys = null;
        offer = null;
        succeeded = false;
    }

    private Eap response(Eap request, int subtype, byte[]... attributes) {
        return Eap.aka(Eap.RESPONSE, request.identifier(), method, subtype, attributes);
    }
}
