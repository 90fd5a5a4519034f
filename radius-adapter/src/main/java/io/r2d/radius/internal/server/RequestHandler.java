package io.r2d.radius.internal.server;

import io.r2d.radius.internal.packet.Code;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Takes what the server receives. Called on the event loops, so it must not block. */
public interface RequestHandler<C extends Client> {
    void requested(Exchange<C> exchange);

    /** The detail is safe to log. */
    void discarded(Discard reason, InetSocketAddress sender, @Nullable C client, String detail);

    /** A request was answered here: Status-Server, or with {@code repeated} a duplicate from the reply cache. */
    void answered(C client, Code code, boolean repeated);
}
