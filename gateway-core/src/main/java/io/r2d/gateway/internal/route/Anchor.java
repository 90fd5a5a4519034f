package io.r2d.gateway.internal.route;

import io.r2d.diameter.internal.message.Identity;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a session's earlier requests were answered.
 *
 * @param via the peer that they went through; the server itself unless there is an agent between
 * @param server null if it did not name itself properly
 */
public record Anchor(Route route, String via, @Nullable Identity server) {
    /** The route counts by identity, which spares every request a walk through its conditions. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(Object other) {
        return other instanceof Anchor that
                && route == that.route
                && via.equals(that.via)
                && Objects.equals(server, that.server);
    }

    @Override
    public int hashCode() {
        return (route.name().hashCode() * 31 + via.hashCode()) * 31 + Objects.hashCode(server);
    }

    /** Whether a request on that route may follow. It may not, for one, if accounting has servers of its own. */
    public boolean holdsOn(Route other) {
        return (other.leadsTo(via) || other.to().equals(route.to()))
                && other.destinationRealm().equals(route.destinationRealm());
    }
}
