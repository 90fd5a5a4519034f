package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * How long an accepted session may run (RFC 4005 section 9.1).
 *
 * @param seconds -1 for ever
 * @param renewable at the end the NAS asks again, instead of ending the session
 */
record Lifetime(long seconds, boolean renewable) {
    /** The Termination-Action that makes a lifetime renewable. */
    static final int RADIUS_REQUEST = 1;

    private static final long NO_LIFETIME = 0xffffffffL;

    /** Null if a limit cannot be read. Of several limits the smallest holds. */
    static @Nullable Lifetime of(Message answer) {
        long least = Long.MAX_VALUE;
        boolean renewable = false;
        for (Avp avp : answer.avps()) {
            boolean timeout = avp.is(KnownAvp.SESSION_TIMEOUT);
            boolean lifetime = avp.is(KnownAvp.AUTHORIZATION_LIFETIME);
            if ((timeout || lifetime) && avp.number() < 0) {
                return null;
            }
            if (timeout && avp.number() != 0) {
                least = Math.min(least, avp.number());
            } else if (lifetime && avp.number() != NO_LIFETIME) {
                // Zero demands re-authorization at once, but many a NAS reads a Session-Timeout of zero as no limit.
                least = Math.min(least, Math.max(1, avp.number()));
                renewable = true;
            }
        }
        return new Lifetime(least == Long.MAX_VALUE ? -1 : least, renewable);
    }
}
