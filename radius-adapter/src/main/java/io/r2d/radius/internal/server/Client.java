package io.r2d.radius.internal.server;

import io.r2d.radius.internal.packet.Secret;
import java.net.InetAddress;

/** What the server needs to know about a NAS or proxy that may send to it. */
public interface Client {
    /** When an Access-Request must carry Message-Authenticator. */
    enum Signing {
        ALWAYS,
        /** From the moment that an address has shown it can, and whenever Proxy-State is present; not over TLS. */
        AUTO,
        NEVER
    }

    String name();

    Secret secret();

    Signing signing();

    boolean signReplies();

    /** Whether the sender is known to be the NAS itself, and no proxy. */
    boolean isNas();

    /** Whether only a certificate can show that a packet is this client's. */
    boolean requiresTls();

    /** Whether a trusted certificate with these names, shown from that address, is this client's. */
    boolean isNamedBy(CertificateNames certificate, InetAddress sender);
}
