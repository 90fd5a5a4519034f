package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final String RECORD = "Acct-Status-Type = Start";

    @Test
    void newLoginsAreShedBeforeConversationsAndRecords() {
        Bench bench = new Bench("limits: {in-flight: 8, in-flight-per-client: 8}");
        Attribute state = bench.send(PAP).answer(Result.MULTI_ROUND_AUTH).state();
        List<Trip> logins = Stream.generate(() -> bench.send(PAP)).limit(6).toList();
        bench.from("spare");

        assertThat(logins).noneMatch(trip -> trip.abandoned);
        assertShed(bench.send(PAP), Cause.OVERLOAD);
        assertThat(bench.send(PAP, state).message).isNotNull();
        assertThat(bench.send(RECORD).message).isNotNull();
        assertShed(bench.send(RECORD), Cause.OVERLOAD);

        logins.get(0).fail(Cause.TIMEOUT);
        assertThat(bench.send(RECORD).message).isNotNull();
        assertThat(bench.admission.inFlight()).isEqualTo(8);
    }

    @Test
    void aFloodingClientLeavesRoomForTheOthers() {
        Bench bench = new Bench("limits: {in-flight: 8, in-flight-per-client: 4}");
        List<Trip> flood = Stream.generate(() -> bench.send(RECORD)).limit(20).toList();

        flood.subList(4, 20).forEach(trip -> assertShed(trip, Cause.CLIENT_OVERLOAD));
        assertThat(bench.from("other").send(PAP).message).isNotNull();
    }

    @Test
    void requestsOfManyAttributesAreShedByTheHeapThatTheyHold() {
        Bench bench = new Bench();
        // Each record holds a little over 100,000 bytes: four fit an eighth of this heap, and two a client's half.
        bench.admission = new Admission(8 * 450_000);
        bench.restart();
        Attribute[] many = Collections.nCopies(1000, Attribute.of(200, "x")).toArray(Attribute[]::new);
        Trip first = bench.send(RECORD, many);
        assertThat(bench.send(RECORD, many).message).isNotNull();

        assertShed(bench.send(RECORD, many), Cause.CLIENT_OVERLOAD);
        assertThat(bench.from("other").send(RECORD, many).message).isNotNull();
        assertThat(bench.send(RECORD, many).message).isNotNull();
        assertShed(bench.from("spare").send(RECORD, many), Cause.OVERLOAD);
        assertThat(bench.send(RECORD).message).isNotNull();
        first.fail(Cause.TIMEOUT);
        assertThat(bench.from("campus").send(RECORD, many).message).isNotNull();
    }

    @Test
    void closingTakesNothingNewAndFinishesTheRest() {
        Bench bench = new Bench();
        Trip begun = bench.send(PAP);
        bench.admission.close();

        assertShed(bench.send(RECORD), Cause.SHUTTING_DOWN);
        assertThat(begun.answer(Result.SUCCESS).reply.code()).isEqualTo(Code.ACCESS_ACCEPT);
        assertThat(bench.admission.inFlight()).isZero();
    }

    private static void assertShed(Trip trip, Cause cause) {
        assertThat(trip.abandoned).isTrue();
        assertThat(trip.message).isNull();
        assertThat(trip.transaction.cause()).isEqualTo(cause);
    }
}
