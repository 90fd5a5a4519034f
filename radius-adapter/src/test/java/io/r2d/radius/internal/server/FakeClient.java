package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.SECRET;

import io.r2d.radius.internal.packet.Secret;

record FakeClient(String name, Secret secret, Signing signing, boolean signReplies, boolean isNas) implements Client {
    static FakeClient named(String name) {
        return new FakeClient(name, SECRET, Signing.AUTO, true, false);
    }
}
