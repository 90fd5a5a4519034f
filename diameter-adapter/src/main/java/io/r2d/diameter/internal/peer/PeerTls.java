package io.r2d.diameter.internal.peer;

import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How one peer's connections are secured. */
public interface PeerTls {
    /** For an outgoing connection; asked anew each time, so certificates may change. */
    SSLContext context();

    /** Why this chain does not prove the peer's identity, in words that are safe to log; null if it does. */
    @Nullable
    String refusal(List<X509Certificate> chain);
}
