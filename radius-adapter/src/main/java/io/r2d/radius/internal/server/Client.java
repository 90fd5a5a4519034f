package io.r2d.radius.internal.server;

import io.r2d.radius.internal.packet.Secret;

/** What the server needs to know about a NAS or proxy that may send to it. */
public interface Client {
    /** When an Access-Request must carry Message-Authenticator. */
    enum Signing {
        ALWAYS,
        /** From the moment that an address has shown it can, and whenever Proxy-State is present. */
        AUTO,
        NEVER
    }

    String name();

    Secret secret();

    Signing signing();

    boolean signReplies();

    /** Whether the sender is known to be the NAS itself, and no proxy. */
    boolean isNas();
}
