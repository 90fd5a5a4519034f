package io.r2d.diameter.internal.peer;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.Statistics;

/** One peer under events in any order, on a fake clock. */
class RandomEventsTest {
    /** One name loses an election against ours, and the other wins it. */
    private static final List<String> HOSTS = List.of(Messages.PEER, "zzz.example.net");

    enum Kind {
        CONNECT,
        CALL_IN,
        ANSWER,
        ASK,
        REFUSE,
        MISMATCH,
        REQUEST,
        DPR,
        GARBAGE,
        DROP,
        CHOKE,
        RELOAD,
        WAIT
    }

    record Event(Kind kind, int choice) {}

    @Provide
    Arbitrary<List<Event>> events() {
        Arbitrary<Kind> kinds = Arbitraries.frequencyOf(
                Tuple.of(1, Arbitraries.of(Kind.class)),
                Tuple.of(1, Arbitraries.of(Kind.CONNECT, Kind.CALL_IN, Kind.ANSWER, Kind.ASK)));
        return Combinators.combine(kinds, Arbitraries.integers().between(0, 59))
                .as(Event::new)
                .list()
                .ofMinSize(20)
                .ofMaxSize(150);
    }

    @Property(seed = "6733", tries = 500)
    void eachRequestGetsOneOutcomeAndAShutdownLeavesNothingOpen(
            @ForAll("events") List<Event> events, @ForAll boolean wins) {
        World world = new World(HOSTS.get(wins ? 1 : 0), events);
        world.node.table.shutDown();
        world.node.pass(4000 + 2000 + 100);

        assertThat(world.node.table.statuses()).isEmpty();
        assertThat(world.links()).isEmpty();
        assertThat(world.outcomes.values())
                .allSatisfy(outcomes -> assertThat(outcomes).hasSize(1));
        Statistics.collect(world.outcomes.values().stream().anyMatch(each -> each.get(0) instanceof Outcome.Answered));
        Statistics.coverage(answered -> answered.check(true).percentage(share -> share > 20));
    }

    @Property(seed = "3539", tries = 200)
    void aPeerThatBehavesFromThenOnBecomesOpen(@ForAll("events") List<Event> events, @ForAll boolean wins) {
        World world = new World(HOSTS.get(wins ? 1 : 0), events);
        if (!world.dialled) {
            // Only then, because a reload cuts a pause short.
            world.node.list(FakeNode.at(world.host, 3868));
        }
        world.links().forEach(FakeLink::drop);

        // The longest pause is 30 seconds.
        long millis = world.node.passUntil(() -> {
            world.apply(new Event(Kind.CONNECT, 0));
            world.apply(new Event(Kind.ANSWER, 0));
            return world.node.phase() == Phase.OPEN;
        });
        assertThat(millis).isLessThan(31_000);
    }

    /** The node, and the other end of all its links. What must always hold is checked after each event. */
    private static final class World {
        final FakeNode node = new FakeNode();
        final String host;
        final Map<String, List<Outcome>> outcomes = new HashMap<>();
        boolean dialled = true;

        private final List<FakeLink> incoming = new ArrayList<>();
        private final Set<FakeLink> connected = new HashSet<>();
        private final Set<Message> answered = Collections.newSetFromMap(new IdentityHashMap<>());
        private final Map<String, Message> rightAnswers = new HashMap<>();

        World(String host, List<Event> events) {
            this.host = host;
            node.list(FakeNode.at(host, 3868));
            events.forEach(this::apply);
        }

        List<FakeLink> links() {
            return Stream.concat(node.dials.stream(), incoming.stream())
                    .filter(link -> !link.closed)
                    .toList();
        }

        void apply(Event event) {
            int choice = event.choice();
            switch (event.kind()) {
                case CONNECT -> links().stream().filter(connected::add).forEach(FakeLink::connect);
                case CALL_IN -> {
                    FakeLink link = node.accept();
                    incoming.add(link);
                    connected.add(link);
                    link.receive(Messages.cer(host, Messages.NASREQ));
                }
                case ASK -> {
                    Peer peer = node.table.find(host);
                    if (peer != null) {
                        ask(peer, "session;" + outcomes.size());
                    }
                }
                case RELOAD -> {
                    int port = List.of(-1, 0, 3868, 3869).get(choice % 4);
                    node.list(port < 0 ? new PeerSettings[0] : new PeerSettings[] {FakeNode.at(host, port)});
                    dialled = port > 0;
                }
                case WAIT -> {
                    node.skip(List.of(50, 300, 2100, 4100, 10_100, 33_000).get(choice % 6));
                    node.table.tick();
                }
                default -> {
                    List<FakeLink> live =
                            links().stream().filter(connected::contains).toList();
                    if (!live.isEmpty()) {
                        on(live.get(choice % live.size()), event);
                    }
                }
            }
            check();
        }

        private void ask(Peer peer, String session) {
            List<Outcome> told = new ArrayList<>();
            outcomes.put(session, told);
            node.ask(peer, session, 4000, told::add);
        }

        private void on(FakeLink link, Event event) {
            switch (event.kind()) {
                case REQUEST ->
                    link.receive(event.choice() % 2 == 0 ? Messages.dwr() : Messages.inSession(274, "far;1"));
                case DPR -> link.receive(Messages.dpr(event.choice() % 3));
                case GARBAGE -> link.receive(new byte[20]);
                case DROP -> link.drop();
                case CHOKE -> link.allow(event.choice() % 3 == 0 ? 0 : Integer.MAX_VALUE);
                default -> {
                    List<Message> open = link.sent.stream()
                            .filter(sent -> sent.isRequest() && !answered.contains(sent))
                            .toList();
                    if (!open.isEmpty()) {
                        answer(link, open.get(event.choice() % open.size()), event);
                    }
                }
            }
        }

        private void answer(FakeLink link, Message request, Event event) {
            Message answer = Messages.answer(host, request, event.kind() == Kind.REFUSE ? 5012 : 2001, Messages.NASREQ);
            if (event.kind() != Kind.MISMATCH) {
                answered.add(request);
                rightAnswers.put(request.text(KnownAvp.SESSION_ID), answer);
                link.receive(answer);
                return;
            }
            link.receive(
                    switch (event.choice() % 3) {
                        case 0 -> answer.withIdentifiers(answer.hopByHop() + 1, answer.endToEnd());
                        case 1 -> Messages.replacing(answer, KnownAvp.SESSION_ID, KnownAvp.SESSION_ID.of("another"));
                        default ->
                            new Message(answer.flags(), 271, 1, answer.hopByHop(), answer.endToEnd(), answer.avps());
                    });
        }

        private void check() {
            int waiting = 0;
            for (Map.Entry<String, List<Outcome>> asked : outcomes.entrySet()) {
                List<Outcome> told = asked.getValue();
                waiting += 1 - told.size();
                if (!told.isEmpty() && told.get(0) instanceof Outcome.Answered outcome) {
                    assertThat(outcome.answer()).isEqualTo(rightAnswers.get(asked.getKey()));
                }
            }
            List<PeerStatus> statuses = node.table.statuses();
            assertThat(statuses.stream().mapToInt(PeerStatus::pending).sum())
                    .as("pending")
                    .isEqualTo(waiting);
            // RFC 6733 section 5.6: two connections only during an election.
            Phase phase = statuses.isEmpty() ? Phase.CLOSED : statuses.get(0).phase();
            assertThat(links().size())
                    .as("links while %s", phase)
                    .isBetween(
                            phase == Phase.CLOSED ? 0 : 1,
                            phase == Phase.CLOSED ? 0 : phase == Phase.CONNECTING ? 2 : 1);
            for (FakeLink link : links()) {
                assertThat(link.sent.isEmpty() || link.sent.get(0).is(Command.CAPABILITIES_EXCHANGE))
                        .as("capabilities come first")
                        .isTrue();
            }
            if (phase == Phase.OPEN) {
                assertThat(node.handler.events).last().isEqualTo("up");
            }
        }
    }
}
