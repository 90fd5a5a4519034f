package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.packet;
import static io.r2d.radius.internal.packet.Wire.sealed;
import static io.r2d.radius.internal.packet.Wire.signed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 5080 section 2.2.2. */
class DuplicatesTest extends ServerFixture {
    private static final byte[] REQUEST = signed(1, 7, VECTOR, USER);

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 90})
    void aDuplicateInFlightIsIgnoredHoweverSlowTheAnswer(int seconds) {
        receive(REQUEST);
        now = Duration.ofSeconds(seconds);
        receive(REQUEST);
        assertThat(exchanges).hasSize(1);
        assertThat(discards).containsExactly(Discard.DUPLICATE_IN_FLIGHT);
        assertThat(sent).isEmpty();
    }

    @Test
    void anAnsweredDuplicateGetsTheSameBytesSaltIncluded() {
        receive(REQUEST);
        latest().reply(Packet.of(Code.ACCESS_ACCEPT, List.of(Attribute.ofVendor(311, 16, new byte[32]))));
        receive(REQUEST);
        assertThat(exchanges).hasSize(1);
        assertThat(sent).containsExactly(sent.get(0), sent.get(0));
        assertThat(answeredHere).containsExactly("Access-Request again");
    }

    @Test
    void aReplyIsKeptForThirtySecondsAfterItWasSent() {
        receive(REQUEST);
        now = Duration.ofSeconds(10);
        latest().reply(ACCEPT);
        now = Duration.ofSeconds(39);
        receive(REQUEST);
        assertThat(exchanges).hasSize(1);
        now = Duration.ofSeconds(41);
        receive(REQUEST);
        assertThat(exchanges).hasSize(2);
    }

    @Test
    void anotherAddressPortOrIdentifierIsAnotherRequest() {
        receive(REQUEST);
        receive(REQUEST, new InetSocketAddress("192.0.2.2", NAS.getPort()));
        receive(REQUEST, new InetSocketAddress(NAS.getAddress(), 40_001));
        receive(signed(1, 8, VECTOR, USER));
        assertThat(exchanges).hasSize(4);
    }

    @Test
    void aReusedIdentifierWithANewAuthenticatorIsASecondRequestWithItsOwnReply() {
        byte[] second = signed(1, 7, ZEROS, USER);
        receive(REQUEST);
        receive(second);
        exchanges.get(1).reply(Packet.of(Code.ACCESS_REJECT, List.of()));
        exchanges.get(0).reply(ACCEPT);
        receive(second);
        receive(REQUEST);
        byte[] reject = sealed(signed(3, 7, ZEROS, ""));
        byte[] accept = sealed(signed(2, 7, VECTOR, ""));
        assertThat(sent).containsExactly(reject, accept, reject, accept);
    }

    @Test
    void aBusyIdentifierForgetsOldRepliesButNoRequestInFlight() {
        receive(REQUEST);
        for (int i = 0; i < 10; i++) {
            receive(signed(1, 7, "%032x".formatted(i), USER));
            latest().reply(ACCEPT);
        }
        exchanges.clear();
        receive(REQUEST);
        receive(signed(1, 7, "%032x".formatted(9), USER));
        assertThat(exchanges).isEmpty();
        receive(signed(1, 7, "%032x".formatted(0), USER));
        assertThat(exchanges).hasSize(1);
    }

    @Test
    void aFullCacheEvictsRepliesButNoRequestInFlight() {
        ReplyCache cache = new ReplyCache(Duration.ofSeconds(30), () -> 0);
        Packet request = Packet.of(Code.ACCESS_REQUEST, List.of());
        byte[] reply = new byte[4096];
        List<InetSocketAddress> senders = IntStream.rangeClosed(1, 20_000)
                .mapToObj(port -> new InetSocketAddress(NAS.getAddress(), port))
                .toList();
        cache.begin(ReplyCache.Request.of(NAS, request));
        senders.forEach(sender -> cache.answered(ReplyCache.Request.of(sender, request), reply));
        assertThat(cache.begin(ReplyCache.Request.of(NAS, request))).isNotNull();
        // 64 MiB hold no more than 16,384 replies of 4 KiB.
        assertThat(senders.stream()
                        .filter(sender -> cache.begin(ReplyCache.Request.of(sender, request)) != null)
                        .count())
                .isBetween(1L, 16_384L);
    }

    @Test
    void repliesOfDifferentLengthsInOneSlotStayWhole() {
        ReplyCache cache = new ReplyCache(Duration.ofSeconds(30), () -> 0);
        List<Integer> lengths = List.of(20, 4096, 38, 300, 21, 4096, 20);
        for (int i = 0; i < lengths.size(); i++) {
            cache.answered(numbered(i), filled(lengths.get(i), i));
            for (int earlier = Math.max(0, i - 3); earlier <= i; earlier++) {
                assertThat(cache.begin(numbered(earlier))).isEqualTo(filled(lengths.get(earlier), earlier));
            }
        }
        assertThat(cache.begin(numbered(2))).isNull();
    }

    @Test
    void authenticatorsThatEndAlikeAreToldApart() {
        ReplyCache cache = new ReplyCache(Duration.ofSeconds(30), () -> 0);
        byte[] other = filled(16, 1);
        other[8] = 2;
        cache.answered(numbered(1), filled(20, 1));

        assertThat(cache.begin(ReplyCache.Request.of(NAS, new Packet(Code.ACCESS_REQUEST, 7, other, List.of()))))
                .isNull();
    }

    private static ReplyCache.Request numbered(int authenticator) {
        return ReplyCache.Request.of(NAS, new Packet(Code.ACCESS_REQUEST, 7, filled(16, authenticator), List.of()));
    }

    private static byte[] filled(int length, int value) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) value);
        return bytes;
    }

    @Test
    void anAbandonedRequestMayBeAskedAgain() {
        receive(REQUEST);
        latest().abandon();
        receive(REQUEST);
        assertThat(exchanges).hasSize(2);
        assertThat(sent).isEmpty();
    }

    @Test
    void aRequestWhoseHandlerFailedMayBeAskedAgain() {
        onRequest = exchange -> {
            throw new IllegalStateException("broken");
        };
        assertThatThrownBy(() -> receive(REQUEST)).hasMessage("broken");
        onRequest = exchanges::add;
        receive(REQUEST);
        assertThat(exchanges).hasSize(1);
    }

    @Test
    void aHandlerThatFailsAfterReplyingLeavesItsReplyInTheCache() {
        onRequest = exchange -> {
            exchange.reply(ACCEPT);
            throw new IllegalStateException("broken");
        };
        assertThatThrownBy(() -> receive(REQUEST)).hasMessage("broken");
        receive(REQUEST);
        assertThat(answeredHere).containsExactly("Access-Request again");
    }

    @Test
    void aCopyThatFailsItsSignatureGetsNoCachedReply() {
        receive(REQUEST);
        latest().reply(ACCEPT);
        receive(packet(1, 7, VECTOR, "5012" + ZEROS + USER));
        assertThat(sent).hasSize(1);
        assertThat(discards).containsExactly(Discard.BAD_MESSAGE_AUTHENTICATOR);
    }

    /** RFC 5176 section 6.3. A timestamp that came 300 seconds early is current for 600. */
    @ParameterizedTest
    @CsvSource({
        "370665000000, 599, 40000, 1",
        "370665000000, 1, 40001, 1",
        "370665000000, 601, 40000, 2",
        "'', 31, 40000, 2"
    })
    void aChangeIsNotCarriedOutAgainWhileItsTimestampMayBeCurrent(String stamp, int seconds, int port, int times) {
        service = Service.COA;
        byte[] disconnect = sealed(packet(40, 7, ZEROS, USER + stamp));
        receive(disconnect);
        latest().reply(Packet.of(Code.DISCONNECT_ACK, List.of()));
        now = Duration.ofSeconds(seconds);

        receive(disconnect, new InetSocketAddress(NAS.getAddress(), port));

        assertThat(exchanges).hasSize(times);
    }
}
