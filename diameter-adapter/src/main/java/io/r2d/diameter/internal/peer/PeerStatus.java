package io.r2d.diameter.internal.peer;

/**
 * A peer at one moment.
 *
 * @param realm empty until the peer has told it
 * @param problem why the last connection or attempt ended; empty if none has
 */
public record PeerStatus(String host, String realm, Phase phase, int pending, String problem) {
    /** Only an open peer gets requests. */
    public enum Phase {
        CLOSED,
        CONNECTING,
        REOPENING,
        OPEN,
        SUSPECT,
        CLOSING
    }
}
