package io.r2d.gateway.internal.upstream;

import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;

/**
 * A request on its way to one of a route's RADIUS servers.
 *
 * @param server the one that answered earlier in this session, or empty
 * @param pinned no other will do
 */
public record Errand(Packet request, Route route, String server, boolean pinned, Transaction transaction) {
    Kind kind() {
        return request.code() == Code.ACCESS_REQUEST ? Kind.AUTH : Kind.ACCT;
    }
}
