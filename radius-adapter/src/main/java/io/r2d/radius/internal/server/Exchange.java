package io.r2d.radius.internal.server;

import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;

/** A genuine, new request that waits for exactly one call of {@link #reply} or {@link #abandon}, on its loop. */
public interface Exchange<C extends Client> {
    /** The request in plain form. */
    Packet request();

    C client();

    InetSocketAddress sender();

    ScheduledExecutorService loop();

    /** Sends a reply given in plain form, adding Message-Authenticator and Proxy-State. False if it is too long. */
    boolean reply(Packet reply);

    /** Sends nothing. If the NAS asks again, that is a new request. */
    void abandon();
}
