package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HashIndexTest {
    private static final int SLOTS = 5000;

    @Property(seed = "1", tries = 30)
    void itFindsWhatAMapFindsHoweverLongItsChainsAre(@ForAll long seed, @ForAll @IntRange(max = 4096) int expected) {
        Random random = new Random(seed);
        long[] hashes = random.longs(500).map(hash -> hash | 1).toArray();
        HashIndex index = new HashIndex(expected);
        Map<Long, Integer> model = new HashMap<>();

        for (int step = 1; step <= SLOTS; step++) {
            index.extendTo(step);
            long hash = hashes[random.nextInt(hashes.length)];
            int slot = model.getOrDefault(hash, random.nextInt(step));
            index.clear(slot);
            if (model.remove(hash) == null) {
                model.values().remove(slot);
                index.put(slot, hash);
                model.put(hash, slot);
            }
        }

        assertThat(index.size()).isPositive().isEqualTo(model.size());
        for (long hash : hashes) {
            assertThat(index.find(hash)).isEqualTo(model.getOrDefault(hash, HashIndex.NONE));
        }
    }
}
