package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 4005 section 9.1, and RFC 6733 sections 8.9 to 8.13. */
class LifetimeTest {
    @ParameterizedTest(name = "Session-Timeout {0}, Authorization-Lifetime {1}")
    @CsvSource({
        ",,-1,false",
        "600,,600,false",
        "0,,-1,false",
        ",300,300,true",
        "600,300,300,true",
        "300,600,300,true",
        "0,300,300,true",
        ",4294967295,-1,false",
        "600,4294967295,600,false",
        ",0,1,true",
        "4000000000,,4000000000,false"
    })
    void theSmallerLimitHoldsAndALifetimeIsRenewable(Long timeout, Long lifetime, long seconds, boolean renewable) {
        Reply reply = accept(
                Stream.of(timeout == null ? null : avp(27, timeout), lifetime == null ? null : avp(291, lifetime))
                        .filter(Objects::nonNull)
                        .toArray(Avp[]::new));
        assertThat(reply.verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(reply.seconds()).isEqualTo(seconds);
        assertThat(reply.packet().number(27)).isEqualTo(seconds);
        assertThat(reply.packet().number(29)).isEqualTo(renewable ? 1 : -1);
        assertThat(reply.packet().has(24)).isEqualTo(renewable);
    }

    @Test
    void theGracePeriodIsWaitedForButNotGivenToTheNas() {
        Reply reply = accept(avp(291, 300), avp(276, 20));
        assertThat(reply.packet().number(27)).isEqualTo(300);
        assertThat(reply.seconds()).isEqualTo(320);
    }

    @Test
    void aChallengeTakesItsTimeOutFromMultiRoundTimeOut() {
        assertThat(reply(PAP, 1001, avp(27, 600), avp(272, 30)).packet().number(27))
                .isEqualTo(30);
        assertThat(reply(PAP, 1001, avp(272, 0)).seconds()).isEqualTo(-1);
    }
}
