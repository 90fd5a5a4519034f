package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Who makes room in a full cache. */
class EvictionTest {
    @Test
    void aSessionThatHasEndedGoesBeforeAnOlderOneThatGoesOn() {
        Site site = Site.withRoomFor(2);
        site.online("old", Site.NAS);
        site.pass(60);
        Session ended = site.online("ended", Site.NAS);
        ended.end();
        site.store.keep(ended);

        site.online("new", Site.NAS);

        assertThat(site.store.all().map(Session::id)).containsExactlyInAnyOrder("old", "new");
        assertThat(site.store.hasDeparted("ended")).isTrue();
    }

    @Test
    void sessionsInUseOutlastAStreamOfNewOnes() {
        Site site = Site.withRoomFor(1000);
        for (int i = 0; i < 5000; i++) {
            site.online("id" + i, Site.NAS);
            site.pass(1);
            if (i % 100 == 0) {
                site.store.keep(site.store.find("id0"));
            }
        }

        assertThat(site.store.size()).isEqualTo(1000);
        assertThat(site.store.find("id0")).isNotNull();
        assertThat(IntStream.range(4800, 5000)).allMatch(i -> site.store.find("id" + i) != null);
    }
}
