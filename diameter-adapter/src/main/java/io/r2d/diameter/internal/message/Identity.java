package io.r2d.diameter.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A node's host name and realm. */
public record Identity(String host, String realm) {
    private static final int MAX_NAME = 255;

    /** Whether the text can be a DiameterIdentity. Such text is safe in logs, labels and tokens. */
    public static boolean isName(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
            if (!(letter || (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '_')) {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= MAX_NAME;
    }

    /** The sender of a message, or null if it does not name one properly. */
    public static @Nullable Identity originOf(Message message) {
        String host = message.text(KnownAvp.ORIGIN_HOST);
        String realm = message.text(KnownAvp.ORIGIN_REALM);
        return isName(host) && isName(realm) ? new Identity(host, realm) : null;
    }

    /** Whether the message names this node as its sender, to the letter. */
    public boolean isOriginOf(Message message) {
        return spells(message.first(KnownAvp.ORIGIN_HOST), host) && spells(message.first(KnownAvp.ORIGIN_REALM), realm);
    }

    private static boolean spells(@Nullable Avp avp, String name) {
        return avp != null && Arrays.equals(avp.value(), name.getBytes(UTF_8));
    }
}
