package io.r2d.radius.internal.client;

import io.r2d.radius.internal.packet.Secret;
import java.net.InetSocketAddress;

/**
 * Where a request goes.
 *
 * @param signRequests adds Message-Authenticator where it is optional; Access-Request and Status-Server always have it
 * @param signedReplies a reply to an Access-Request counts only with Message-Authenticator, as one with EAP always does
 */
public record Destination(InetSocketAddress address, Secret secret, boolean signRequests, boolean signedReplies) {}
