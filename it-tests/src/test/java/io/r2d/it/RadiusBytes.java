package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A PAP Access-Request laid out by hand from RFC 2865 and RFC 3579, sharing no code with the gateway. */
record RadiusBytes(byte[] request) {
    static final int ACCEPT = 2;
    static final int REJECT = 3;
    static final int FILTER_ID = 11;
    static final int REPLY_MESSAGE = 18;

    private static final int HEADER = 20;
    private static final byte[] SECRET = R2d.SECRET.getBytes(UTF_8);

    static RadiusBytes login(int identifier, String user, String password) throws GeneralSecurityException {
        byte[] authenticator = new byte[16];
        ThreadLocalRandom.current().nextBytes(authenticator);
        byte[] name = user.getBytes(UTF_8);
        byte[] hidden = hide(password.getBytes(UTF_8), authenticator);
        ByteBuffer wire = ByteBuffer.allocate(HEADER + 18 + 2 + name.length + 2 + hidden.length);
        wire.put((byte) 1)
                .put((byte) identifier)
                .putShort((short) wire.capacity())
                .put(authenticator);
        wire.put((byte) 80).put((byte) 18).put(new byte[16]);
        wire.put((byte) 1).put((byte) (2 + name.length)).put(name);
        wire.put((byte) 2).put((byte) (2 + hidden.length)).put(hidden);
        Mac hmac = Mac.getInstance("HmacMD5");
        hmac.init(new SecretKeySpec(SECRET, "HmacMD5"));
        return new RadiusBytes(wire.put(HEADER + 2, hmac.doFinal(wire.array())).array());
    }

    /** Whether a reply has this request's identifier and the Response Authenticator that goes with it. */
    boolean isAnsweredBy(byte[] reply) throws GeneralSecurityException {
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(ByteBuffer.wrap(reply.clone()).put(4, request, 4, 16).array());
        return reply[1] == request[1] && Arrays.equals(md5.digest(SECRET), 0, 16, reply, 4, HEADER);
    }

    /** The first attribute of a type as text, or "". */
    static String text(byte[] reply, int type) {
        for (int at = HEADER; at < reply.length; at += reply[at + 1] & 0xff) {
            if (reply[at] == type) {
                return new String(reply, at + 2, (reply[at + 1] & 0xff) - 2, UTF_8);
            }
        }
        return "";
    }

    private static byte[] hide(byte[] password, byte[] authenticator) throws GeneralSecurityException {
        byte[] hidden = Arrays.copyOf(password, (password.length + 15) / 16 * 16);
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        for (int at = 0; at < hidden.length; at += 16) {
            md5.update(SECRET);
            byte[] pad = md5.digest(at == 0 ? authenticator : Arrays.copyOfRange(hidden, at - 16, at));
            for (int i = 0; i < 16; i++) {
                hidden[at + i] ^= pad[i];
            }
        }
        return hidden;
    }
}
