package io.r2d.radius.internal.server;

import io.r2d.radius.internal.packet.Code;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** Where a packet came in, and so where its reply goes out: a UDP socket or one TCP connection. */
public interface Port {
    /** What a port serves. */
    enum Service {
        AUTH,
        ACCT,
        BOTH,
        /** Dynamic authorization, RFC 5176. */
        COA;

        boolean serves(Code code) {
            if (this == COA) {
                return code == Code.COA_REQUEST || code == Code.DISCONNECT_REQUEST;
            }
            return code == Code.STATUS_SERVER
                    || (code == Code.ACCESS_REQUEST && this != ACCT)
                    || (code == Code.ACCOUNTING_REQUEST && this != AUTH);
        }
    }

    Service service();

    /** The event loop that owns this port. {@link #send} must be called on it. */
    ScheduledExecutorService loop();

    /** The names in the sender's verified certificate; null without TLS. */
    default @Nullable CertificateNames certificate() {
        return null;
    }

    void send(byte[] reply, InetSocketAddress to);
}
