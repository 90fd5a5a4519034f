package io.r2d.gateway.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.stored.FormWriter;
import io.r2d.gateway.internal.stored.UnreadableException;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.sim.Fact;
import io.r2d.mappings.internal.sim.Facts;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The literals were laid out apart from this code. They lie in users' Redis and spools, so they never change. */
class SessionFormTest {
    private static final byte[] SESSION_V1 = HexFormat.of()
            .parseHex("020469640c706172656e740c63616d7075730861702d31084142434420303132333435363738396162636465"
                    + "660208c00002071e6e61732e6578616d706c652e636f6d0a0c63616d70757308c0000207087a6fc3ab083437"
                    + "31310c4f4e4c494e450002000200020c6265666f7265062c0158020a73746174650408676f6c640c73696c76"
                    + "65720200001e6161612e6578616d706c652e6e657420686f6d652e6578616d706c652e6e6574166578616d70"
                    + "6c652e6e65740200001e6161612e6578616d706c652e6e65740000020641504e06696d73021050444e5f5459"
                    + "50450849507634020641504e10696e7465726e657400908ee385e36880fa9989e36802025802b4090202b009"
                    + "0499010682c8ceb40d0002b0010088c8ceb40db409006d0d3af6");
    private static final byte[] RESTART_V1 = HexFormat.of()
            .parseHex("020c63616d7075730861702d31084142434420303132333435363738396162636465660208c00002070c6361"
                    + "6d70757308c00002070e726164696f2d31066f776e908ee385e368fcd1e034");
    private static final Nas NAS = new Nas("campus", "ap-1", "ABCD", "0123456789abcdef", Site.SENDER);
    private static final Set<String> NOT_STORED = Set.of("place", "standing", "nextHandle", "dueByGrant");

    private final Site site = new Site("one.example.org");

    @Test
    void everyFieldComesBack() throws Exception {
        Session full = full();
        Session blank = new Session("", "", Site.NAS, Origin.gateway(site.config.identity()), 0, "", null, "");
        for (Field field : Session.class.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && !NOT_STORED.contains(field.getName())) {
                field.setAccessible(true);
                assertThat(field.get(full))
                        .as("the sample's %s", field.getName())
                        .isNotEqualTo(field.get(blank));
            }
        }

        Session read = site.forms.read(site.forms.write(full));

        assertThat(read).usingRecursiveComparison().isEqualTo(full);
        assertThat(blank.become(read))
                .usingRecursiveComparison()
                .ignoringFields("key", "parent", "nas", "origin", "application")
                .isEqualTo(full);
    }

    @Test
    void sessionsThatAreReadShareTheirOrigin() throws Exception {
        assertThat(site.forms.read(SESSION_V1).origin())
                .isSameAs(site.forms.read(SESSION_V1).origin());
    }

    @Test
    void eachFlagHasItsOwnPlace() throws Exception {
        for (Field field : Session.class.getDeclaredFields()) {
            if (field.getType() == boolean.class) {
                Session session = full();
                field.setBoolean(session, false);
                assertThat(site.forms.read(site.forms.write(session)))
                        .usingRecursiveComparison()
                        .isEqualTo(session);
            }
        }
    }

    @Test
    void versionOneIsRead() throws UnreadableException {
        Session expected = full();
        expected.conversing = false;
        expected.stateless = false;
        expected.resumed = false;

        assertThat(site.forms.read(SESSION_V1)).usingRecursiveComparison().isEqualTo(expected);
        assertThat(site.forms.readRestart(RESTART_V1))
                .isEqualTo(new Restart(NAS, "campus", Site.SENDER, "radio-1", "own", TimeUnit.SECONDS.toNanos(5)));
    }

    @Test
    void theDigestOfAHandleNeverChanges() {
        assertThat(new Handle(NAS, "alice", Handle.Kind.RECORD_ID, "X").digest())
                .isEqualTo("f53d75ada486f6bf7326590491733e38");
        assertThat(Arrays.toString(Handle.Kind.values()))
                .contains("LOGIN_STATION", "LOGIN_ID", "RECORD_ID", "RECORD_STATION", "RECORD_PORT", "RESTART");
    }

    @Test
    void anotherGatewayGoesOnInItsOwnNameAndByItsOwnClock() throws UnreadableException {
        Session session = site.online("id", Site.NAS);
        session.runsOutAt = TimeUnit.SECONDS.toNanos(60);

        Session read = new Site("two.example.org", 1000).forms.read(site.forms.write(session));

        assertThat(read.origin().identity().host()).isEqualTo("two.example.org");
        assertThat(read.runsOutAt).isEqualTo(TimeUnit.SECONDS.toNanos(1060));
    }

    @Test
    void anUnknownVersionAndEveryDamagedByteAreRefused() {
        assertThatThrownBy(() -> site.forms.read(new FormWriter(2).finish()))
                .hasMessage("it has version 2, and this r2d reads version 1");
        for (int at = 0; at < SESSION_V1.length; at++) {
            byte[] flipped = SESSION_V1.clone();
            flipped[at] ^= 1;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(SESSION_V1, at))) {
                assertThatThrownBy(() -> site.forms.read(damaged)).isInstanceOf(UnreadableException.class);
            }
        }
    }

    private Session full() {
        Origin origin = Origin.nas("nas.example.com", site.config.identity());
        Session session = new Session("id", "parent", NAS, origin, 5, "campus", Site.SENDER, "zoë");
        session.alias = "4711";
        session.stage = Session.Stage.ONLINE;
        session.conversing = true;
        session.accepted = true;
        session.stateless = true;
        session.disconnected = true;
        session.resumed = true;
        session.owesStr = true;
        session.predecessor = "before";
        session.dossier = Dossier.withIdentification(session.dossier, new byte[] {44, 1, 'X'});
        session.serverState = "state".getBytes(UTF_8);
        session.dossier =
                Dossier.withClasses(session.dossier, List.of("gold".getBytes(UTF_8), "silver".getBytes(UTF_8)));
        Route route = site.config.routes().get(0);
        session.login = new Anchor(route, "aaa.example.net", new Identity("home.example.net", "example.net"));
        session.accounting = new Anchor(route, "aaa.example.net", null);
        session.facts = new Facts(Map.of(Fact.APN, "ims"), Map.of(Fact.PDN_TYPE, "IPv4"));
        session.unverified = new Facts(Map.of(Fact.APN, "internet"), Map.of());
        session.lastSeen = TimeUnit.SECONDS.toNanos(5);
        session.runsOutAt = TimeUnit.SECONDS.toNanos(3600);
        session.ledger = new Ledger("X", true);
        Entry start = new Entry(RecordType.START, false, "X", -77, 3, 0, 1);
        session.ledger.enter(start, 0, true);
        session.ledger.markRecorded(start);
        session.ledger.enter(new Entry(RecordType.STOP, false, "X", 88, 0, 600, 4), 0, true);
        return session;
    }
}
