package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Who leaves the cache, when it is full and when time passes. */
class EvictionTest {
    @Test
    void aSessionThatHasEndedGoesBeforeAnOlderOneThatGoesOn() {
        Site site = Site.withRoomFor(2);
        site.online("old", Site.NAS);
        site.pass(60);
        Session ended = site.online("ended", Site.NAS);
        ended.end();
        ended.claimStr();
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

    @Test
    void anEndedSessionThatOwesItsStrStaysLikeOneThatGoesOn() {
        Site site = Site.withRoomFor(2);
        site.online("old", Site.NAS);
        site.pass(60);
        Session owing = site.online("owing", Site.NAS);
        owing.end();
        site.store.keep(owing);

        site.online("new", Site.NAS);

        assertThat(site.store.all().map(Session::id)).containsExactlyInAnyOrder("owing", "new");
    }

    @Test
    void aFloodOfUnansweredChallengesLeavesThoseOnline() {
        Site site = Site.withRoomFor(1000);
        IntStream.range(0, 800).forEach(i -> site.online("id" + i, Site.NAS));
        site.pass(60);

        for (int i = 0; i < 5000; i++) {
            Session challenged = site.online("challenge" + i, Site.NAS);
            challenged.stage = Session.Stage.CHALLENGED;
            challenged.conversing = true;
            site.store.keep(challenged);
        }

        // A sample with nobody but those online gives up one of them.
        assertThat(site.store
                        .all()
                        .filter(session -> session.stage() == Session.Stage.ONLINE)
                        .count())
                .isGreaterThanOrEqualTo(800 - 1000 / 64 - 1);
    }

    @Test
    void sessionsWhoseTimeHasRunOutAreEndedAlthoughNewOnesHaveTakenTheirPlaces() {
        Site site = Site.withRoomFor(100);
        IntStream.range(0, 100).forEach(i -> granted(site, "id" + i));
        site.pass(2);
        IntStream.range(0, 50).forEach(i -> site.online("new" + i, Site.NAS));
        List<Session> ended = new ArrayList<>();

        site.store.sweep(ended::add);

        assertThat(ended).hasSize(100).doesNotHaveDuplicates();
    }

    @Test
    void aSessionThatIsRenewedAtTheLastMomentKeepsItsHandles() {
        Site site = Site.withRoomFor(100);
        Session session = granted(site, "id");
        Handle handle = new Handle(Site.NAS, "alice", Handle.Kind.RECORD_ID, "1");
        site.store.point(handle, session);
        site.pass(2);

        session.runsOutAt = Session.NEVER;
        site.store.sweep(Session::end);
        site.store.keep(session);

        assertThat(site.store.find(handle)).isSameAs(session);
        assertThat(session.stage()).isEqualTo(Session.Stage.ONLINE);
    }

    private static Session granted(Site site, String id) {
        Session session = site.online(id, Site.NAS);
        session.runsOutAt = site.store.now() + TimeUnit.SECONDS.toNanos(1);
        site.store.keep(session);
        return session;
    }
}
