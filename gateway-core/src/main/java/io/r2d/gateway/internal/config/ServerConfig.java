package io.r2d.gateway.internal.config;

import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Target;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.server.CertificateNames;
import io.r2d.radius.internal.server.Client;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code radius.servers}. It is also a client, when it sends CoA-Request or Disconnect-Request.
 *
 * @param auth null if the server takes no logins
 * @param acct null if it takes no accounting
 * @param signing when its replies to Access-Requests must carry Message-Authenticator
 */
public record ServerConfig(
        Target target,
        @Nullable InetSocketAddress auth,
        @Nullable InetSocketAddress acct,
        Secret secret,
        Signing signing)
        implements Client {
    @Override
    public String name() {
        return target.name();
    }

    public @Nullable InetSocketAddress address(Kind kind) {
        return kind == Kind.AUTH ? auth : acct;
    }

    public boolean isAt(InetAddress address) {
        return (auth != null && auth.getAddress().equals(address))
                || (acct != null && acct.getAddress().equals(address));
    }

    @Override
    public boolean signReplies() {
        return signing != Signing.NEVER;
    }

    @Override
    public boolean isNas() {
        return false;
    }

    @Override
    public boolean requiresTls() {
        return false;
    }

    @Override
    public boolean isNamedBy(CertificateNames certificate, InetAddress sender) {
        return false;
    }
}
