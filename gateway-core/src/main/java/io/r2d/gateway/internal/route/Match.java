package io.r2d.gateway.internal.route;

import io.r2d.radius.internal.packet.Packet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A route's conditions, all of which must hold. An empty or null one always does. */
public record Match(
        @Nullable Side from,
        List<Glob> realms,
        Set<String> clients,
        @Nullable Kind kind,
        List<AttributeMatch> attributes,
        @Nullable SimMatch sim) {
    public static final Match ALL = new Match(null, List.of(), Set.of(), null, List.of(), null);

    boolean holds(String client, Kind asked, String user, String realm, Packet request) {
        if (!covers(client, asked) || !(realms.isEmpty() || Glob.anyMatches(realms, realm))) {
            return false;
        }
        for (AttributeMatch attribute : attributes) {
            if (!attribute.holds(request)) {
                return false;
            }
        }
        return sim == null || sim.holds(user);
    }

    boolean covers(String client, Kind asked) {
        return (kind == null || kind == asked) && (clients.isEmpty() || clients.contains(client));
    }
}
