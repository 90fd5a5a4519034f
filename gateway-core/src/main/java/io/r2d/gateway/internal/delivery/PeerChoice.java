package io.r2d.gateway.internal.delivery;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.peer.Peer;
import io.r2d.diameter.internal.peer.PeerTable;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Which peer gets a request now: the session's own first, then by priority and weight, and a stalled one last. */
final class PeerChoice {
    private static final int STALLED = 1 << 20;
    private static final int ANCHORED = -1;

    private final List<Candidate> candidates = new ArrayList<>(4);
    private final @Nullable Identity server;
    /** The session's server, if that is a peer of ours and not behind an agent. */
    private final @Nullable Peer direct;

    private final int application;

    private record Candidate(Peer peer, int priority, int weight) {
        int rank() {
            return priority + (peer.isStalled() ? STALLED : 0);
        }
    }

    PeerChoice(
            PeerTable peers,
            List<Target> targets,
            @Nullable Anchor anchor,
            boolean pinned,
            int application,
            List<Peer> refused) {
        Peer via = anchor == null ? null : peers.find(anchor.via());
        this.server = anchor == null ? null : anchor.server();
        this.direct = via != null && (server == null || server.host().equalsIgnoreCase(via.host())) ? via : null;
        this.application = application;
        if (via != null && !refused.contains(via)) {
            candidates.add(new Candidate(via, ANCHORED, 1));
        }
        for (Target target : targets) {
            Peer peer = peers.find(target.name());
            if (peer != null && !peer.equals(via) && !refused.contains(peer) && (!pinned || reachesServer(peer))) {
                candidates.add(new Candidate(peer, target.priority(), target.weight()));
            }
        }
    }

    @Nullable
    Peer best() {
        Peer best = null;
        int bestRank = Integer.MAX_VALUE;
        int weights = 0;
        for (Candidate candidate : candidates) {
            int rank = candidate.rank();
            if (candidate.peer().supports(application) && rank <= bestRank) {
                // Each of equal rank takes the place with its share of the weight so far.
                weights = (rank < bestRank ? 0 : weights) + candidate.weight();
                bestRank = rank;
                if (weights == candidate.weight()
                        || ThreadLocalRandom.current().nextInt(weights) < candidate.weight()) {
                    best = candidate.peer();
                }
            }
        }
        return best;
    }

    /** The server to name in Destination-Host, or null to leave the choice to that peer. */
    @Nullable
    Identity destinationThrough(Peer peer) {
        return reachesServer(peer) ? server : null;
    }

    boolean isWorthWaiting() {
        return candidates.stream().anyMatch(candidate -> candidate.peer().isExpected());
    }

    /** Whether every peer is open, so that having none to choose is a matter of configuration and will not pass. */
    boolean lacksApplication() {
        return !candidates.isEmpty()
                && candidates.stream().allMatch(candidate -> candidate.peer().isOpen());
    }

    private boolean reachesServer(Peer peer) {
        return direct == null || peer.equals(direct) || (server != null && peer.supports(Application.RELAY));
    }
}
