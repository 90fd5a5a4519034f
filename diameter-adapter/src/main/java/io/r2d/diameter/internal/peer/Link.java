package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One transport connection. None of these methods calls its owner back before it returns. */
public interface Link {
    /** Takes a link's events. */
    interface Owner {
        /** The connection is up, and its TLS handshake done. */
        void connected(Link link);

        void received(Link link, Decoded decoded);

        void writable(Link link);

        /** Says why in words that are safe to log. Also follows {@link Link#close}. */
        void closed(Link link, String why);
    }

    /** Makes outgoing links. */
    interface Dialer {
        Link dial(InetSocketAddress address, @Nullable PeerTls tls, Owner owner);
    }

    void handTo(Owner owner);

    void send(Message message);

    /** False while the other side is not reading what was sent. */
    boolean isWritable();

    /** Closes after writing what the socket will take. */
    void close();

    InetAddress localAddress();

    /** The other end, for logs. */
    String remote();

    /** The other side's certificates, its own first; none on a plain link. */
    List<X509Certificate> certificates();
}
