package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.filler;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static io.r2d.radius.internal.packet.Wire.sealed;
import static io.r2d.radius.internal.packet.Wire.signed;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.server.Client.Signing;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What goes back to the NAS. */
class ReplyTest extends ServerFixture {
    private static final FakeClient OLD_NAS = new FakeClient("old", SECRET, Signing.NEVER, false, false);

    @Test
    void messageAuthenticatorComesFirstAndProxyStateReturnsInOrder() {
        receive(signed(1, 200, VECTOR, "210302" + USER + "210400ff 210301"));
        assertThat(latest().reply(Packet.of(Code.ACCESS_ACCEPT, List.of(Attribute.of(27, 60)))))
                .isTrue();
        assertThat(sent).containsExactly(sealed(signed(2, 200, VECTOR, "1b060000003c 210302 210400ff 210301")));
        assertThat(sentTo).containsExactly(NAS);
    }

    @Test
    void messageAuthenticatorAndProxyStateOfAnotherHopAreLeftOut() {
        receive(signed(1, 0, VECTOR, USER + "210301"));
        latest().reply(Packet.of(
                Code.ACCESS_REJECT, List.of(Attribute.of(33, hex("01")), Attribute.of(80, hex(VECTOR)))));
        assertThat(sent).containsExactly(sealed(signed(3, 0, VECTOR, "210301")));
    }

    @Test
    void aNasThatChokesOnSignaturesGetsOneOnlyWithEap() {
        client = OLD_NAS;
        receive(packet(1, 0, VECTOR, USER));
        latest().reply(ACCEPT);
        receive(signed(1, 1, VECTOR, "4f02"));
        latest().reply(Packet.of(Code.ACCESS_REJECT, List.of()));
        assertThat(sent).containsExactly(sealed(packet(2, 0, VECTOR, "")), sealed(signed(3, 1, VECTOR, "")));
    }

    @Test
    void anAccountingResponseIsSealedOverTheRequestsAuthenticator() {
        byte[] request = sealed(packet(4, 9, ZEROS, USER + "210301"));
        receive(request);
        latest().reply(Packet.of(Code.ACCOUNTING_RESPONSE, List.of()));
        assertThat(sent).containsExactly(sealed(packet(5, 9, hex(Arrays.copyOfRange(request, 4, 20)), "210301")));
    }

    @Test
    void keysAreHiddenForThisRequest() throws Exception {
        client = OLD_NAS;
        receive(packet(1, 0, VECTOR, USER));
        latest().reply(Packet.of(Code.ACCESS_ACCEPT, List.of(Attribute.ofVendor(311, 17, hex(VECTOR)))));
        byte[] value = PacketCodec.decode(sent.get(0)).first(26);
        assertThat(value).startsWith(hex("00000137 11 24"));
        assertThat(Hiding.SALTED.reveal(Arrays.copyOfRange(value, 6, value.length), SECRET, hex(VECTOR)))
                .isEqualTo(hex(VECTOR));
    }

    @Test
    void aReplyOf4096BytesIsSentAndOneOf4097IsNot() {
        Packet oneMoreByte = Packet.of(Code.ACCESS_ACCEPT, List.of(Attribute.of(18, "a")));
        receive(signed(1, 0, VECTOR, filler(33, 4055)));
        assertThat(latest().reply(oneMoreByte)).isTrue();
        receive(signed(1, 1, VECTOR, filler(33, 4056)));
        assertThat(latest().reply(oneMoreByte)).isFalse();
        assertThat(sent).extracting(reply -> reply.length).containsExactly(4096);
        assertThat(discards).containsExactly(Discard.REPLY_TOO_LONG);
    }

    @Test
    void aValueThatFitsNoAttributeFailsTheReplyAndFreesTheRequest() {
        for (Attribute tooLong : List.of(Attribute.of(18, new byte[254]), Attribute.ofVendor(9, 256, hex("61")))) {
            receive(signed(1, 0, VECTOR, USER));
            assertThat(latest().reply(Packet.of(Code.ACCESS_ACCEPT, List.of(tooLong))))
                    .isFalse();
        }
        assertThat(sent).isEmpty();
        assertThat(discards).containsExactly(Discard.REPLY_TOO_LONG, Discard.REPLY_TOO_LONG);
    }

    @Test
    void rfc5997Sections61And62AreAnsweredLocally() {
        client = OLD_NAS;
        service = Service.AUTH;
        receive(hex("0c da 0026 8a54f4686fb394c52866e302185d0623 50125a665e2e1e8411f3e243822097c84fa3"));
        service = Service.ACCT;
        receive(hex("0c b3 0026 925f6b66dd5fed571fcb1db7ad388260 5012e8d6eabda910875cd91fdade26367858"));
        assertThat(sent)
                .containsExactly(
                        hex("02 da 0014 ef0d552a4bf2d693ec2b6fe8b5411d66"),
                        hex("05 b3 0014 0f6f92145f107e2f504e860a4860669c"));
        assertThat(answeredHere).containsExactly("Status-Server", "Status-Server");
        assertThat(exchanges).isEmpty();
    }

    @Test
    void oneStatusServerSentToBothPortsGetsEachPortsAnswer() {
        service = Service.AUTH;
        receive(signed(12, 0, VECTOR, ""));
        service = Service.ACCT;
        receive(signed(12, 0, VECTOR, ""));
        assertThat(sent).containsExactly(sealed(signed(2, 0, VECTOR, "")), sealed(packet(5, 0, VECTOR, "")));
    }
}
