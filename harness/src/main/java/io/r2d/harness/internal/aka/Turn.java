package io.r2d.harness.internal.aka;

import org.jspecify.annotations.Nullable;

/** The server's next EAP packet, and what goes with it. */
public sealed interface Turn {
    byte[] eap();

    record Asking(byte[] eap) implements Turn {}

    /** Continues a cellular session if a handover has found one. */
    record Granted(byte[] eap, byte[] sessionKey, String apn, Pdn pdn, Subscription.@Nullable Cellular continued)
            implements Turn {}

    record Refused(byte[] eap, Reason reason, String why) implements Turn {}

    enum Reason {
        NOT_AUTHENTICATED,
        UNKNOWN_USER,
        WRONG_DEVICE,
        APN_NOT_SUBSCRIBED
    }
}
