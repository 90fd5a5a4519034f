package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.mappings.internal.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SessionTableTest {
    private static final Origin ORIGIN = Origin.gateway(new Identity("gw.example.org", "example.org"));

    private record Rated(Session session, long due, int weight) {}

    @Property(seed = "1", tries = 20)
    void placesAreReusedAndNoSessionIsLostOrDueAtTheWrongTime(@ForAll long seed) {
        Random random = new Random(seed);
        SessionTable table = new SessionTable(100);
        Map<Long, Rated> model = new HashMap<>();

        for (int step = 0; step < 5000; step++) {
            long hash = hash(random.nextInt(1000));
            Rated kept = model.remove(hash);
            if (kept != null && random.nextBoolean()) {
                table.remove(kept.session());
                assertThat(table.find(hash)).isNull();
                continue;
            }
            Session session = kept != null && random.nextBoolean() ? kept.session() : add(table, hash, 0);
            Rated rated = new Rated(session, random.nextInt(1000), random.nextInt(2000));
            table.rate(session, rated.due(), rated.weight(), step);
            model.put(hash, rated);
            table.onPage(random.nextInt(table.pageCount()), step, true);
        }

        assertThat(table.size()).isEqualTo(model.size());
        assertThat(table.pageCount()).isLessThanOrEqualTo(4);
        assertThat(table.weight())
                .isEqualTo(model.values().stream().mapToLong(Rated::weight).sum());
        model.forEach((hash, rated) -> assertThat(table.find(hash)).isSameAs(rated.session()));
        assertThat(due(table, 10))
                .containsExactlyInAnyOrderElementsOf(model.values().stream()
                        .filter(rated -> rated.due() <= 10)
                        .map(Rated::session)
                        .toList());
    }

    @Test
    void aHandleNeverLeadsToTheNextSessionInThePlace() {
        SessionTable table = new SessionTable(10);
        Session first = add(table, hash(1), 0);
        table.addHandle(first, hash(100));

        table.remove(first);
        table.addHandle(first, hash(101));
        add(table, hash(2), 0);

        assertThat(table.find(hash(100))).isNull();
        assertThat(table.find(hash(101))).isNull();
        assertThat(table.handleCount()).isZero();
    }

    @Test
    void aHandleStaysWithItsNewSessionWhenTheOldOneGoes() {
        SessionTable table = new SessionTable(10);
        Session first = add(table, hash(1), 0);
        Session second = add(table, hash(2), 0);
        table.addHandle(first, hash(100));

        table.addHandle(second, hash(100));
        table.remove(first);

        assertThat(table.find(hash(100))).isSameAs(second);
    }

    @Test
    void aHandleTooManyReplacesTheOldest() {
        SessionTable table = new SessionTable(10);
        Session session = add(table, hash(1), 0);

        for (int i = 0; i <= SessionTable.MAX_HANDLES; i++) {
            table.addHandle(session, hash(100 + i));
        }

        assertThat(table.find(hash(100))).isNull();
        assertThat(table.find(hash(101))).isSameAs(session);
        assertThat(table.find(hash(1))).isSameAs(session);
        assertThat(table.handleCount()).isEqualTo(SessionTable.MAX_HANDLES);
    }

    @Test
    void aHandleThatGoesBackAndForthCostsNoOther() {
        SessionTable table = new SessionTable(10);
        Session first = add(table, hash(1), 0);
        Session second = add(table, hash(2), 0);
        table.addHandle(first, hash(100));

        for (int i = 0; i < 2 * SessionTable.MAX_HANDLES; i++) {
            table.addHandle(first, hash(101));
            table.addHandle(second, hash(101));
        }

        assertThat(table.find(hash(100))).isSameAs(first);
    }

    @Test
    void theLowestInRankMakesRoomUnlessItIsSpared() {
        SessionTable table = new SessionTable(10);
        add(table, hash(1), 30);
        Session lowest = add(table, hash(2), 10);
        Session next = add(table, hash(3), 20);

        assertThat(table.leastDeserving(next)).isSameAs(lowest);
        assertThat(table.leastDeserving(lowest)).isSameAs(next);
    }

    private static List<Session> due(SessionTable table, long now) {
        List<Session> due = new ArrayList<>();
        for (int page = table.nextPageDue(0, now); page < table.pageCount(); page = table.nextPageDue(page + 1, now)) {
            due.addAll(table.onPage(page, now, true));
        }
        return due;
    }

    private static Session add(SessionTable table, long hash, int rank) {
        Session session = new Session("id" + hash, "", Site.NAS, ORIGIN, 1, "campus", Site.SENDER, "alice");
        table.add(session, hash);
        table.rate(session, Session.NEVER, 1, rank);
        return session;
    }

    private static long hash(long number) {
        return number << 32 | 1;
    }
}
