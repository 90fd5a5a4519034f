package io.r2d.harness.internal.aka;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The session that a handset wants to bring along (RFC 7458 sections 5.4 and 5.5).
 *
 * @param sessionId in hex: a GUTI, or a Global RNC ID and a P-TMSI
 */
public record Handover(int technology, String sessionId) {
    public static final int UTRAN = 1;
    public static final int E_UTRAN = 2;
    /** Leaves it to the network to find the session. */
    public static final Handover UNNAMED = new Handover(0, "");

    /** Both kinds of session id have this many bytes. */
    private static final int SIZE = 10;

    private static final int INTENDED = 1;

    static @Nullable Handover read(Attributes attributes) throws AkaException {
        if (!attributes.has(At.HANDOVER_INDICATION) || attributes.head(At.HANDOVER_INDICATION) >> 8 != INTENDED) {
            return null;
        }
        if (!attributes.has(At.HANDOVER_SESSION_ID)) {
            return UNNAMED;
        }
        byte[] id = attributes.body(At.HANDOVER_SESSION_ID);
        return new Handover(
                attributes.head(At.HANDOVER_SESSION_ID) >> 8,
                HexFormat.of().formatHex(id, 0, Math.min(id.length, SIZE)));
    }

    static byte[] attributes(@Nullable Handover handover) {
        if (handover == null) {
            return At.HANDOVER_INDICATION.of(0);
        }
        byte[] id = HexFormat.of().parseHex(handover.sessionId);
        return Primitives.join(
                At.HANDOVER_INDICATION.of(INTENDED << 8),
                id.length == 0 ? At.NONE : At.HANDOVER_SESSION_ID.of(handover.technology << 8, id));
    }

    boolean fits(Handover known) {
        return equals(UNNAMED) || (technology == known.technology && sessionId.equalsIgnoreCase(known.sessionId));
    }
}
