package io.r2d.gateway.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentProblemsTest {
    private final RecentProblems problems = new RecentProblems(new AtomicLong(999)::incrementAndGet);

    @Test
    void aFloodOfOneKindHidesNoOther() {
        Transaction lost = new Transaction(Transaction.Type.AUTH, "nas");
        lost.setUser("eve\n");
        lost.setCause(Cause.NO_ROUTE, "");
        problems.finished(lost);
        IntStream.range(0, 200).forEach(i -> problems.dropped(new Drop("unknown_client", "192.0.2." + i, "", "", "")));

        assertThat(problems.latest())
                .map(p -> p.reason() + " " + p.count() + " " + p.from() + p.user())
                .containsExactly("unknown_client 200 192.0.2.199", "no_route 1 eve\\x0a");
    }
}
