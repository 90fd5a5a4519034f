package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.gateway.internal.session.Departures.Fate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeparturesTest {
    private static final long LIFETIME = 1000;

    private final Hashes hashes = new Hashes();

    @Test
    void theLatestFateCountsForALifetime() {
        Departures departures = new Departures(10, LIFETIME);
        departures.add(hash(1), false, 1);
        assertThat(departures.of(hash(1), 2)).isEqualTo(Fate.EVICTED);
        departures.add(hash(1), true, 500);

        assertThat(departures.of(hash(1), 499 + LIFETIME)).isEqualTo(Fate.ENDED);
        assertThat(departures.of(hash(1), 500 + LIFETIME)).isEqualTo(Fate.UNKNOWN);
        assertThat(departures.of(hash(2), 500)).isEqualTo(Fate.UNKNOWN);
    }

    @Test
    void pastTheLimitTheOldestAreForgotten() {
        Departures departures = new Departures(5000, LIFETIME);
        IntStream.range(0, 12_000).forEach(i -> departures.add(hash(i), true, 0));

        assertThat(IntStream.range(0, 12_000)
                        .filter(i -> departures.of(hash(i), 0) == Fate.ENDED)
                        .toArray())
                .isEqualTo(IntStream.range(7000, 12_000).toArray());
    }

    @Test
    void aLoginThatLeavesAgainOutlastsItsFirstPlace() {
        Departures departures = new Departures(3, LIFETIME);
        IntStream.of(1, 2, 1, 3).forEach(i -> departures.add(hash(i), true, 0));

        assertThat(departures.of(hash(1), 0)).isEqualTo(Fate.ENDED);
    }

    private long hash(int login) {
        return hashes.of("gw;" + login);
    }
}
