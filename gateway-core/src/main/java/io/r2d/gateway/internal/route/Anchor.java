package io.r2d.gateway.internal.route;

import io.r2d.diameter.internal.message.Identity;
import org.jspecify.annotations.Nullable;

/**
 * Where a session's earlier requests were answered.
 *
 * @param via the peer that they went through; the server itself unless there is an agent between
 * @param server null if it did not name itself properly
 */
public record Anchor(Route route, String via, @Nullable Identity server) {
    /** Whether a request on that route may follow. It may not, for one, if accounting has servers of its own. */
    public boolean holdsOn(Route other) {
        return (other.leadsTo(via) || other.to().equals(route.to()))
                && other.destinationRealm().equals(route.destinationRealm());
    }
}
