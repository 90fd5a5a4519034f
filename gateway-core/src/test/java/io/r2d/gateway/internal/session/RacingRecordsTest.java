package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.gateway.internal.session.Bookkeeper.Booking;
import io.r2d.gateway.internal.stored.UnreadableException;
import io.r2d.mappings.internal.Origin;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records without Class reach the second gateway when the first has stored its session, but not yet the record's handle. */
class RacingRecordsTest {
    private static final String LOGIN = "one.example.org;1;1;x-n";
    private static final Handle WAITING = new Handle(Site.NAS, "alice", Handle.Kind.LOGIN_STATION, "");
    private static final int START = 1;
    private static final int STOP = 2;
    private static final int INTERIM = 3;

    private final Site one = new Site("one.example.org");
    private final Site two = new Site("two.example.org");

    @ParameterizedTest
    @CsvSource({"X, 1, 0", "X, 3, 61", "X, 2, 62", "'', 1, 0"})
    void theyJoinTheLoginThatTheFirstRecordHasTaken(String id, int status, long number) throws UnreadableException {
        logInAndStartAtOne(id);

        Booking second = book(two, status, id, 7);

        assertThat(second.session().id()).isEqualTo(LOGIN);
        assertThat(second.number()).isEqualTo(number);
    }

    @Test
    void theyPassAnEarlierSessionWithTheSameAcctSessionId() throws UnreadableException {
        Session earlier = book(one, STOP, "X", 7).session();
        two.replicas.adopt(earlier.id(), one.replicas.copy(earlier).bytes());
        two.replicas.point(Handle.ofRecord(record(two, STOP, "X", 7)), earlier.id());
        logInAndStartAtOne("X");

        assertThat(book(two, START, "X", 7).session().id()).isEqualTo(LOGIN);
        assertThat(book(two, INTERIM, "X", 7).session().id()).isEqualTo(LOGIN);
    }

    @ParameterizedTest
    @CsvSource({"X, Y", "X, ''", "'', ''"})
    void thoseOfAnotherSessionDoNot(String first, String second) throws UnreadableException {
        logInAndStartAtOne(first);

        assertThat(book(two, START, second, 8).session().id()).isNotEqualTo(LOGIN);
    }

    private void logInAndStartAtOne(String id) throws UnreadableException {
        Session login = one.online(LOGIN, Site.NAS);
        one.store.point(WAITING, login);
        assertThat(book(one, START, id, 7).session()).isSameAs(login);
        two.replicas.adopt(LOGIN, one.replicas.copy(login).bytes());
        two.replicas.point(WAITING, LOGIN);
    }

    private static Booking book(Site site, int status, String id, int port) {
        return new Bookkeeper(site.store, true).book(record(site, status, id, port));
    }

    private static Caller record(Site site, int status, String id, int port) {
        List<Attribute> attributes = List.of(
                Attribute.of(Types.NAS_IDENTIFIER, Site.NAS.identifier()),
                Attribute.of(Types.NAS_PORT, port),
                Attribute.of(Types.ACCT_STATUS_TYPE, status),
                Attribute.of(Types.ACCT_SESSION_ID, id),
                Attribute.of(Types.ACCT_SESSION_TIME, status == START ? 0 : 60));
        return new Caller(
                Packet.of(Code.ACCOUNTING_REQUEST, attributes),
                site.config.radius().clients().get(0),
                Site.SENDER,
                Origin.gateway(site.config.identity()),
                "alice");
    }
}
