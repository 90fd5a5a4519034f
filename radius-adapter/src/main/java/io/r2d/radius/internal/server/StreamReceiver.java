package io.r2d.radius.internal.server;

import java.net.InetSocketAddress;

/** What a transport with connections needs besides. */
public interface StreamReceiver extends Receiver {
    /** Whether the sender is, as of now, a client that may use this connection. If not, that has been reported. */
    boolean admits(InetSocketAddress sender, Port port);

    /** Reports a connection that the transport closes for a reason of its own. The detail is safe to log. */
    void refused(Discard reason, InetSocketAddress sender, String detail);
}
