package io.r2d.gateway.internal.config;

import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.server.Client;
import io.r2d.radius.internal.server.Network;
import java.nio.charset.Charset;
import java.util.List;

/**
 * One entry of {@code radius.clients}.
 *
 * @param group the client's own name, if it is in no group
 * @param originHost a name, {@link #DNS}, or empty for the gateway's own
 */
public record ClientConfig(
        String name,
        List<Network> networks,
        Secret secret,
        boolean isNas,
        String group,
        Signing signing,
        boolean signReplies,
        String originHost,
        Charset charset,
        boolean sessionClass,
        boolean accountingOnEndsSessions)
        implements Client {
    public static final String DNS = "dns";
}
