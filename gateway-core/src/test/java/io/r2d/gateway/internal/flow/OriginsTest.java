package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.internal.flow.Bench.Trip;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OriginsTest {
    private final Bench bench = new Bench();

    @Test
    void theGatewaySpeaksInItsOwnNameByDefault() {
        Trip trip = bench.send(PAP);

        assertThat(host(trip)).isEqualTo("gw.example.org");
        assertThat(trip.message.all(KnownAvp.PROXY_INFO)).isEmpty();
    }

    @Test
    void aNamedClientIsTheOriginOfItsLoginAndItsStr() {
        Trip login = bench.from("named").logIn();
        bench.account("Stop", "", login.lastClass());

        assertThat(login.id()).startsWith("nas1.example.com;");
        assertThat(List.of(login.message, bench.strs().get(0))).allSatisfy(message -> {
            assertThat(Identity.originOf(message)).isEqualTo(new Identity("nas1.example.com", "example.com"));
            assertThat(message.first(KnownAvp.PROXY_INFO)
                            .member(KnownAvp.PROXY_HOST)
                            .text())
                    .isEqualTo("gw.example.org");
        });
    }

    @Test
    void dnsIsAskedOnceForTheAddressThatTheNasStates() {
        List<String> asked = new ArrayList<>();
        bench.names = address -> {
            asked.add(address.getHostAddress());
            return "ap7.example.com";
        };
        bench.from("resolved").send(PAP + ", NAS-IP-Address = 198.51.100.7");

        assertThat(host(bench.send(PAP + ", NAS-IP-Address = 198.51.100.7"))).isEqualTo("ap7.example.com");
        assertThat(asked).containsExactly("198.51.100.7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"192.0.2.20", "2001:db8::1", "no name", ""})
    void anAddressWithNoUsableNameGoesInTheGatewaysName(String name) {
        bench.names = address -> name;

        assertThat(host(bench.from("resolved").send(PAP))).isEqualTo("gw.example.org");
    }

    @Test
    void aResolverThatFailsOrRefusesCostsNoRequest() {
        bench.from("resolved").names = address -> {
            throw new IllegalStateException("broken");
        };
        assertThat(host(bench.send(PAP))).isEqualTo("gw.example.org");

        bench.resolver = task -> {
            throw new RejectedExecutionException();
        };
        assertThat(host(bench.send(PAP))).isEqualTo("gw.example.org");
    }

    @Test
    void aSlowResolverIsNotWaitedForAndServesTheNextRequest() throws InterruptedException {
        List<Runnable> lookUps = new ArrayList<>();
        bench.resolver = lookUps::add;
        bench.names = address -> "ap7.example.com";
        Trip first = bench.from("resolved").send(PAP);
        assertThat(first.message).isNull();

        bench.loopTasks.poll(30, TimeUnit.SECONDS).run();
        bench.runLoop();
        assertThat(host(first)).isEqualTo("gw.example.org");

        lookUps.forEach(Runnable::run);
        assertThat(host(bench.send(PAP))).isEqualTo("ap7.example.com");
    }

    private static String host(Trip trip) {
        return trip.message.text(KnownAvp.ORIGIN_HOST);
    }
}
