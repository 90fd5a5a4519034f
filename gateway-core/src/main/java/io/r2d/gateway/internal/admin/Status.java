package io.r2d.gateway.internal.admin;

import io.r2d.gateway.internal.metrics.History;
import io.r2d.gateway.internal.observe.RecentProblems;
import java.util.List;
import java.util.Map;

/** The answer of {@code /api/v1/status}, as plain data. */
public record Status(
        String host,
        String realm,
        boolean ready,
        long uptimeSeconds,
        long sessions,
        int inFlight,
        List<Peer> peers,
        List<Client> clients,
        List<RecentProblems.Problem> problems,
        long sampleSeconds,
        List<History.Sample> history) {

    /** The problem is why the last connection or attempt ended. */
    public record Peer(String host, String realm, String state, int pending, String problem) {}

    /** Its transactions since the start, by outcome. */
    public record Client(String name, Map<String, Long> requests) {}
}
