package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.route.Route;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class GuestsTest {
    private static final Identity NAS = new Identity("bng.example.org", "example.org");

    /** Room for 500 guests, in a quarter of 8 MB. */
    private final Guests guests = new Guests(new Config.Sessions(1000, Duration.ofHours(1), 10), () -> 0, 8_000_000);

    @Test
    void ordinaryGuestsAreLimitedByTheirNumber() {
        logIn(600, 1);
        assertThat(guests.size()).isEqualTo(500);
    }

    @Test
    void largeGuestsAreLimitedByTheHeap() {
        logIn(600, 1000);
        // An attribute is two objects of at least 24 bytes each.
        assertThat(guests.size()).isBetween(1L, 2_000_000L / (1000 * 48));
    }

    private void logIn(int count, int attributes) {
        Packet accept = Packet.of(Code.ACCESS_ACCEPT, Collections.nCopies(attributes, Attribute.of(11, "f")));
        for (int i = 0; i < count; i++) {
            Packet request = Packet.of(Code.ACCESS_REQUEST, List.of(Attribute.of(Types.USER_NAME, "user" + i)));
            guests.answered(guests.of("id" + i, NAS), NAS.host(), 1, request, accept, "legacy", Route.back(NAS.host()));
        }
    }
}
