package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.internal.flow.Bench;
import java.util.Collections;
import org.junit.jupiter.api.Test;

/** How many sessions the cache keeps, with {@code sessions.max: 100}. */
class RoomTest {
    private static final int SMALL_HEAP = 100 * 2048;

    @Test
    void ordinarySessionsFillTheCacheToItsLimit() {
        assertThat(kept(SMALL_HEAP, 1, 64)).isEqualTo(100);
    }

    @Test
    void sessionsWithLongClassValuesNeverHoldMoreThanHalfOfTheHeap() {
        assertThat(kept(SMALL_HEAP, 14, 250)).isBetween(20L, SMALL_HEAP / 2L / (14 * 250));
    }

    @Test
    void manyShortValuesCountWithTheirLengths() {
        assertThat(kept(SMALL_HEAP, 200, 1)).isBetween(50L, SMALL_HEAP / 2L / (500 + 200 * 5));
    }

    @Test
    void withHeapToSpareTheirSizeDoesNotMatter() {
        assertThat(kept(1L << 40, 14, 250)).isEqualTo(100);
    }

    private static long kept(long heap, int classes, int length) {
        Bench bench = new Bench("sessions: {max: 100}", (limits, clock) -> new SessionStore(limits, clock, heap));
        Avp[] grants = Collections.nCopies(classes, KnownAvp.CLASS.of("c".repeat(length)))
                .toArray(Avp[]::new);
        for (int i = 0; i < 300; i++) {
            bench.logIn(grants);
        }
        bench.pass(1);
        assertThat(bench.strs()).isEmpty();
        return bench.store().size();
    }
}
