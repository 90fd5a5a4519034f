package io.r2d.mappings.internal;

import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;

/** Values of Termination-Cause (RFC 6733 section 8.15, RFC 4005 section 9.3.5). */
public final class TerminationCause {
    public static final int LOGOUT = 1;
    public static final int SERVICE_NOT_PROVIDED = 2;
    public static final int BAD_ANSWER = 3;
    public static final int AUTH_EXPIRED = 6;
    public static final int SESSION_TIMEOUT = 8;
    public static final int NAS_REBOOT = 21;

    /** Added to an Acct-Terminate-Cause. */
    static final int OFFSET = 10;

    private static final int LAST_LISTED = 22;

    private TerminationCause() {}

    /** The cause of a Stop for its STR, which must have one that the server knows. */
    public static int of(Packet stop) {
        long cause = stop.number(Types.ACCT_TERMINATE_CAUSE);
        return isListed(cause) ? (int) cause + OFFSET : LOGOUT;
    }

    static boolean isListed(long radiusCause) {
        return radiusCause >= 1 && radiusCause <= LAST_LISTED;
    }
}
