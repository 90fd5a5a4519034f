package io.r2d.gateway.internal.session;

import java.util.ArrayList;
import java.util.List;

/**
 * The logins that have left the cache, by the hashes of their Session-Ids, so that a late token repeats neither STR nor
 * Start. Every session passes through here, so they are numbers in a ring, where the newest overwrites the oldest.
 */
final class Departures {
    /** What became of a login. */
    enum Fate {
        /** It never left, or that is forgotten. */
        UNKNOWN,
        /** It had had records, and may still be online. */
        EVICTED,
        ENDED
    }

    private static final int PAGE = 2048;
    private static final long HAD_ENDED = 1;

    private final HashIndex index;
    private final int max;
    private final long lifetime;

    /** For each slot, when its login left, in nanoseconds whose lowest bit is {@link #HAD_ENDED}. */
    private final List<long[]> pages = new ArrayList<>();

    private int next;

    Departures(int max, long lifetime) {
        this.index = new HashIndex(max);
        this.max = max;
        this.lifetime = lifetime;
    }

    synchronized void add(long hash, boolean ended, long now) {
        int earlier = index.find(hash);
        if (earlier != HashIndex.NONE) {
            index.clear(earlier);
        }
        if (next == pages.size() * PAGE) {
            pages.add(new long[PAGE]);
            index.extendTo(pages.size() * PAGE);
        }
        index.clear(next);
        index.put(next, hash);
        pages.get(next / PAGE)[next % PAGE] = ended ? now | HAD_ENDED : now & ~HAD_ENDED;
        next = (next + 1) % max;
    }

    synchronized Fate of(long hash, long now) {
        int slot = index.find(hash);
        if (slot == HashIndex.NONE) {
            return Fate.UNKNOWN;
        }
        long left = pages.get(slot / PAGE)[slot % PAGE];
        if (now - (left & ~HAD_ENDED) >= lifetime) {
            return Fate.UNKNOWN;
        }
        return (left & HAD_ENDED) == 0 ? Fate.EVICTED : Fate.ENDED;
    }
}
