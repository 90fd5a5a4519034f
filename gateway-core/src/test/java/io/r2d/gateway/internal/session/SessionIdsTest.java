package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Application;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SessionIdsTest {
    @Test
    void anIdHasTheHostTheStartTimeACounterAndItsApplication() {
        SessionIds ids = new SessionIds(Instant.ofEpochSecond(7));

        String first = ids.next("gw.example.org", Application.EAP);

        assertThat(first).matches("gw\\.example\\.org;7;1;\\w+-e");
        assertThat(SessionIds.applicationOf(first)).isEqualTo(Application.EAP);
        assertThat(ids.next("gw.example.org", Application.ACCOUNTING)).matches("gw\\.example\\.org;7;2;\\w+-a");
    }
}
