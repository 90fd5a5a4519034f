package io.r2d.diameter.internal.peer;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One peer, as configured.
 *
 * @param connect unresolved, so that each attempt looks it up again; null if the peer connects to us
 * @param watchdog Tw of RFC 3539
 * @param reconnect the longest pause between attempts
 */
public record PeerSettings(
        String host,
        @Nullable InetSocketAddress connect,
        @Nullable PeerTls tls,
        Duration watchdog,
        Duration reconnect) {
    /** Whether a connection made under these settings may stay under the others. */
    boolean connectsLike(PeerSettings other) {
        return Objects.equals(connect, other.connect) && (tls == null) == (other.tls == null);
    }
}
