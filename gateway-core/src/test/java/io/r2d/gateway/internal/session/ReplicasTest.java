package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.gateway.internal.stored.FormWriter;
import io.r2d.gateway.internal.stored.UnreadableException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two gateways and one stored copy, which both have at the start. */
class ReplicasTest {
    private static final String ID = "one.example.org;1;1;x-n";
    private static final Nas FOREIGN = new Nas("strangers", "ap-1", "", "", null);
    private static final Handle RECORD = new Handle(Site.NAS, "alice", Handle.Kind.RECORD_ID, "X");
    private static final Handle LOGIN = new Handle(Site.NAS, "alice", Handle.Kind.LOGIN_STATION, "");

    private final Site one = new Site("one.example.org");
    private final Site two = new Site("two.example.org");
    private final Session atOne = one.online(ID, Site.NAS);
    private Session atTwo;
    private byte[] stored;

    @BeforeEach
    void share() throws UnreadableException {
        assertThat(save(one, atOne)).isTrue();
        two.replicas.adopt(ID, stored);
        atTwo = two.store.find(ID);
    }

    @Test
    void ofTwoWhoClaimTheStrAtOnceTheSecondFindsItGone() throws UnreadableException {
        assertThat(atOne.end() && atOne.claimStr()).isTrue();
        assertThat(atTwo.end() && atTwo.claimStr()).isTrue();

        assertThat(save(one, atOne)).isTrue();
        assertThat(save(two, atTwo)).isFalse();

        assertThat(atTwo.end() || atTwo.claimStr()).isFalse();
        assertThat(save(two, atTwo)).isTrue();
    }

    @Test
    void aRefusalPutsTheStoredCopyInPlaceOfTheChange() throws UnreadableException {
        atOne.alias = "first";
        atTwo.alias = "second";
        save(one, atOne);
        save(two, atTwo);

        assertThat(two.store.find(ID)).isSameAs(atTwo);
        assertThat(atTwo.alias).isEqualTo("first");
    }

    @Test
    void writesUnderWayFollowOnEachOtherAndNoFetchUndoesThem() throws UnreadableException {
        atTwo.alias = "theirs";
        save(two, atTwo);
        save(two, atTwo);
        atOne.alias = "ours";
        Replicas.Copy first = one.replicas.copy(atOne);
        Replicas.Copy second = one.replicas.copy(atOne);

        one.replicas.adopt(ID, stored);

        assertThat(second.replaces()).isEqualTo(stampOf(first.bytes()));
        assertThat(atOne.alias).isEqualTo("ours");
    }

    @Test
    void aStoreThatMissedChangesGetsThemWithTheNextWrite() throws UnreadableException {
        atOne.alias = "unanswered";
        one.replicas.copy(atOne);
        one.replicas.lost(atOne);
        atTwo.alias = "offline";
        for (int i = 0; i < 3; i++) {
            two.replicas.unsaved(atTwo);
        }

        one.replicas.adopt(ID, stored);
        assertThat(atOne.alias).isEqualTo("unanswered");
        assertThat(save(one, atOne)).isTrue();

        two.replicas.adopt(ID, stored);
        assertThat(save(two, atTwo)).isTrue();
        one.replicas.adopt(ID, stored);
        assertThat(atOne.alias).isEqualTo("offline");
    }

    @Test
    void aReplicaThatFellBehindBeforeItsPromotionUndoesNothing() throws UnreadableException {
        byte[] older = stored;
        atOne.alias = "newer";
        save(one, atOne);
        stored = older;

        one.replicas.adopt(ID, stored);

        assertThat(atOne.alias).isEqualTo("newer");
        assertThat(save(one, atOne)).isTrue();
    }

    @Test
    void aStoredEndCountsForMoreThanAnyNumberOfUnsavedChanges() throws UnreadableException {
        for (int i = 0; i < 5; i++) {
            two.replicas.unsaved(atTwo);
        }
        atOne.end();
        save(one, atOne);

        two.replicas.adopt(ID, stored);

        assertThat(atTwo.stage()).isEqualTo(Session.Stage.ENDED);
    }

    @Test
    void anUnsavedEndWhoseStrHasLeftCountsForMoreThanStoredChanges() throws UnreadableException {
        atTwo.end();
        atTwo.claimStr();
        two.replicas.unsaved(atTwo);
        for (int i = 0; i < 5; i++) {
            save(one, atOne);
        }

        two.replicas.adopt(ID, stored);
        save(two, atTwo);
        one.replicas.adopt(ID, stored);

        assertThat(atOne.end()).isFalse();
    }

    @Test
    void aCopyThatHasExpiredMeansThatTheSessionEndedElsewhere() {
        two.store.point(RECORD, atTwo);
        two.pass(420);

        two.replicas.missing(ID);

        assertThat(two.store.find(ID)).isNull();
        assertThat(two.store.find(RECORD)).isNull();
        assertThat(two.store.hasDeparted(ID)).isTrue();
    }

    @Test
    void aCopyThatTheStoreHasLostMeansNothing() {
        one.pass(299);
        one.replicas.missing(ID);
        two.pass(420);
        two.replicas.emptied();
        two.replicas.missing(ID);

        assertThat(one.store.find(ID)).isSameAs(atOne);
        assertThat(two.store.find(ID)).isSameAs(atTwo);
        assertThat(two.replicas.wasStored(atTwo)).isFalse();
    }

    @Test
    void aClientThatTookUpAnotherGroupsTokenCannotKeepTheSession() throws UnreadableException {
        Site third = new Site("three.example.org");
        Session taken = third.online(ID, FOREIGN);
        third.replicas.unsaved(taken);
        third.replicas.unsaved(taken);
        third.replicas.adopt(ID, stored);
        assertThat(third.store.find(ID).nas()).isEqualTo(Site.NAS);

        third.replicas.copy(taken);
        assertThat(third.replicas.refused(taken, stored)).isFalse();
        assertThat(taken.nas()).isEqualTo(FOREIGN);

        Handle theirs = new Handle(FOREIGN, "alice", Handle.Kind.RECORD_ID, "X");
        third.replicas.point(theirs, ID);
        assertThat(third.store.find(theirs)).isNull();
    }

    @Test
    void aStoredHandleDoesNotLeadBackFromASessionThatBeganWhileTheStoreWasAway() {
        one.pass(1);
        Session later = one.online("later", Site.NAS);
        later.follow(atOne);
        one.store.point(RECORD, later);
        one.store.point(LOGIN, later);

        one.replicas.point(RECORD, ID);
        one.replicas.point(LOGIN, ID);

        assertThat(one.store.find(RECORD)).isSameAs(later);
        assertThat(one.store.find(LOGIN)).isSameAs(later);
    }

    @Test
    void aCopyOfAnUnknownVersionChangesNothing() {
        byte[] form = new FormWriter(2).text(ID).finish();
        byte[] copy =
                ByteBuffer.allocate(8 + form.length).putLong(9L << 24).put(form).array();

        assertThatThrownBy(() -> one.replicas.adopt(ID, copy)).hasMessageContaining("version 2");
        assertThatThrownBy(() -> one.replicas.adopt(ID, new byte[3])).hasMessageContaining("cut short");
        assertThat(one.replicas.copy(atOne).replaces()).isEqualTo(stampOf(stored));
    }

    @Test
    void aCopyOutlivesItsSessionByTwoMinutes() {
        atOne.runsOutAt = Duration.ofHours(1).toNanos();
        assertThat(one.replicas.copy(atOne).life()).isEqualTo(Duration.ofMinutes(62));
        atOne.end();
        assertThat(one.replicas.copy(atOne).life()).isEqualTo(Duration.ofMinutes(7));
    }

    @Test
    void aRefusedFirstLoginIsStoredOnlyOverItsOwnChallenge() {
        Session guess = one.online("guess", Site.NAS);
        guess.stage = Session.Stage.CHALLENGED;
        atOne.stage = Session.Stage.CHALLENGED;

        assertThat(one.replicas.isWorthStoring(guess)).isFalse();
        assertThat(one.replicas.isWorthStoring(atOne)).isTrue();
    }

    /** Compare and set. */
    private boolean save(Site site, Session session) throws UnreadableException {
        Replicas.Copy copy = site.replicas.copy(session);
        if (stored != null && stampOf(stored) != copy.replaces()) {
            assertThat(site.replicas.refused(session, stored)).isTrue();
            return false;
        }
        stored = copy.bytes();
        site.replicas.written(session);
        return true;
    }

    private static long stampOf(byte[] copy) {
        return ByteBuffer.wrap(copy).getLong();
    }
}
