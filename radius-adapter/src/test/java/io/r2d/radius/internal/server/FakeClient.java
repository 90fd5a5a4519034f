package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.SECRET;

import io.r2d.radius.internal.packet.Secret;
import java.net.InetAddress;

record FakeClient(String name, Secret secret, Signing signing, boolean signReplies, boolean isNas) implements Client {
    static FakeClient named(String name) {
        return new FakeClient(name, SECRET, Signing.AUTO, true, false);
    }

    @Override
    public boolean requiresTls() {
        return secret.isPublic();
    }

    @Override
    public boolean isNamedBy(CertificateNames certificate, InetAddress sender) {
        return certificate.has(name);
    }
}
