package io.r2d.gateway.internal.config;

import io.r2d.radius.internal.packet.Secret;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a client takes Disconnect-Request and CoA-Request.
 *
 * @param address null for the address that the session came from
 * @param attributes the types that name a session to it; empty for the usual ones
 * @param push it has no Authorize-Only, and is sent the new attributes instead
 */
public record CoaConfig(
        @Nullable InetAddress address, int port, Secret secret, List<Integer> attributes, boolean push) {}
