package io.r2d.radius.internal.packet;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The example packets of the RFCs: each is decoded and checked, then built again from what the RFC says it holds. */
class RfcExamplesTest {
    private static final Attribute NAS = Attribute.of(4, hex("c0a80110"));

    private final Packing packing = new Packing(RadiusDictionary.builtIn());

    @Test
    void rfc2865Section71UserTelnetToSpecifiedHost() throws Exception {
        Packet request = request(
                "01 00 0038 0f403f9473978057bd83d5cb98f4227a 01066e656d6f 02120dbe708d93d413ce3196e43f782a0aee"
                        + "0406c0a80110 050600000003",
                Code.ACCESS_REQUEST,
                0,
                Attribute.of(1, "nemo"),
                Attribute.of(2, "arctangent"),
                NAS,
                Attribute.of(5, 3));
        reply(
                request,
                "02 00 0026 86fe220e7624ba2a1005f6bf9b55e0b2 060600000001 0f0600000000 0e06c0a80103",
                Code.ACCESS_ACCEPT,
                Attribute.of(6, 1),
                Attribute.of(15, 0),
                Attribute.of(14, hex("c0a80103")));
    }

    @Test
    void rfc2865Section72FramedUserAuthenticatingWithChap() throws Exception {
        Packet request = request(
                "01 01 0047 2aee86f08d0d55969ca5978e0d3367a2 0108666c6f707379 031316e97557c316185895f293ff6344077275"
                        + "0406c0a80110 050600000014 060600000002 070600000001",
                Code.ACCESS_REQUEST,
                1,
                Attribute.of(1, "flopsy"),
                Attribute.of(3, hex("16 e97557c316185895f293ff6344077275")),
                NAS,
                Attribute.of(5, 20),
                Attribute.of(6, 2),
                Attribute.of(7, 1));
        // The prose says Framed-Routing 0; the dump and its authenticator say 2.
        reply(
                request,
                "02 01 0038 15efbc7dab26cfa3dc34d9c03c8601a4 060600000002 070600000001 0806fffffffe 0a0600000002"
                        + "0d0600000001 0c06000005dc",
                Code.ACCESS_ACCEPT,
                Attribute.of(6, 2),
                Attribute.of(7, 1),
                Attribute.of(8, 0xfffffffeL),
                Attribute.of(10, 2),
                Attribute.of(13, 1),
                Attribute.of(12, 1500));
    }

    @Test
    void rfc2865Section73Challenge() throws Exception {
        Packet request = request(
                "01 02 0039 f3a47a1f6a6d76710b947ab93041a039 01076d6f707379 021233657573778289b570885e15084825c5"
                        + "0406c0a80110 050600000007",
                Code.ACCESS_REQUEST,
                2,
                Attribute.of(1, "mopsy"),
                Attribute.of(2, "challenge"),
                NAS,
                Attribute.of(5, 7));
        reply(
                request,
                "0b 02 004e 36f3c8764ae8c71157403c0c71ff9c45 12304368616c6c656e67652033323736393433302e2020456e746572"
                        + "20726573706f6e73652061742070726f6d70742e 180a3332373639343330",
                Code.ACCESS_CHALLENGE,
                Attribute.of(18, "Challenge 32769430.  Enter response at prompt."),
                Attribute.of(24, "32769430"));
    }

    @Test
    void rfc2865Section73ResponseAndReject() throws Exception {
        // The dump gives State the length 0x10, a misprint of the decimal 10 in the prose.
        Packet request = request(
                "01 03 0043 b122556d428a13d0d6253807c457ecf0 01076d6f707379 0212692c1f205fc081b919b95195f561a581"
                        + "0406c0a80110 050600000007 180a3332373639343330",
                Code.ACCESS_REQUEST,
                3,
                Attribute.of(1, "mopsy"),
                Attribute.of(2, "99101462"),
                NAS,
                Attribute.of(5, 7),
                Attribute.of(24, "32769430"));
        reply(request, "03 03 0014 a42f4fca45916c4e09c8340f9e746aa0", Code.ACCESS_REJECT);
    }

    @Test
    void rfc5997Section61MinimalQueryToAuthenticationPort() throws Exception {
        Packet request = statusServer(
                "0c da 0026 8a54f4686fb394c52866e302185d0623 50125a665e2e1e8411f3e243822097c84fa3",
                218,
                Signatures.placeholder());
        reply(request, "02 da 0014 ef0d552a4bf2d693ec2b6fe8b5411d66", Code.ACCESS_ACCEPT);
    }

    @Test
    void rfc5997Section62MinimalQueryToAccountingPort() throws Exception {
        Packet request = statusServer(
                "0c b3 0026 925f6b66dd5fed571fcb1db7ad388260 5012e8d6eabda910875cd91fdade26367858",
                179,
                Signatures.placeholder());
        // The dump begins with 02; the prose and the authenticator say 05.
        reply(request, "05 b3 0014 0f6f92145f107e2f504e860a4860669c", Code.ACCOUNTING_RESPONSE);
    }

    @Test
    void rfc5997Section63VerboseQueryAndResponse() throws Exception {
        Packet request = statusServer(
                "0c 47 002c bf58de56ae408ad3b70c8513f9b03fbe 0406c0000210 5012852d6fec61e7ed74b8e32dac2f2a5fb2",
                71,
                Attribute.of(4, hex("c0000210")),
                Signatures.placeholder());
        reply(
                request,
                "02 47 0034 46f43e62fd0354424cbbebfd6d214e06 1220524144495553205365727665722075702032"
                        + "20646179732c2031383a3430",
                Code.ACCESS_ACCEPT,
                Attribute.of(18, "RADIUS Server up 2 days, 18:40"));
    }

    private Packet request(String dump, Code code, int identifier, Attribute... plain) throws Exception {
        Packet decoded = PacketCodec.decode(hex(dump));
        matches(dump, new Packet(code, identifier, decoded.authenticator(), List.of(plain)));
        return decoded;
    }

    private void reply(Packet request, String dump, Code code, Attribute... plain) throws Exception {
        matches(dump, new Packet(code, request.identifier(), request.authenticator(), List.of(plain)));
        assertThat(Signatures.hasRightAuthenticator(hex(dump), request.authenticator(), SECRET))
                .isTrue();
        assertThat(Signatures.hasRightAuthenticator(hex(dump), request.authenticator(), Secret.of("other")))
                .isFalse();
    }

    private Packet statusServer(String dump, int identifier, Attribute... attributes) throws Exception {
        byte[] vector = PacketCodec.decode(hex(dump)).authenticator();
        Packet request = new Packet(Code.STATUS_SERVER, identifier, vector, List.of(attributes));
        assertThat(Signatures.checkMessageAuthenticator(hex(dump), vector, SECRET))
                .isEqualTo(Signatures.Signed.VALID);
        assertThat(Signatures.sign(request, SECRET)).isEqualTo(hex(dump));
        return request;
    }

    private void matches(String dump, Packet plain) throws Exception {
        Packet decoded = PacketCodec.decode(hex(dump));
        assertThat(decoded.code()).isEqualTo(plain.code());
        assertThat(decoded.identifier()).isEqualTo(plain.identifier());
        assertThat(packing.unpack(decoded.attributes(), SECRET, plain.authenticator()))
                .isEqualTo(plain.attributes());
        List<Attribute> packed = packing.pack(plain.attributes(), SECRET, plain.authenticator());
        assertThat(Signatures.sign(plain.withAttributes(packed), SECRET)).isEqualTo(hex(dump));
    }
}
