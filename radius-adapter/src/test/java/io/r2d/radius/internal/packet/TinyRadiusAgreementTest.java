package io.r2d.radius.internal.packet;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.SECRET_TEXT;
import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tinyradius.packet.AccessRequest;
import org.tinyradius.packet.AccountingRequest;
import org.tinyradius.packet.CoaRequest;
import org.tinyradius.packet.RadiusPacket;

/** A second opinion, kept to where TinyRadius is sound: text passwords, standard vendor layout, no Message-Authenticator. */
class TinyRadiusAgreementTest {
    private final Packing packing = new Packing(RadiusDictionary.builtIn());

    @ParameterizedTest
    @ValueSource(ints = {1, 15, 16, 17, 32, 49, 128})
    void bothHideAPasswordToTheSameBytes(int length) throws Exception {
        String password = "correct-horse-battery".repeat(7).substring(0, length);
        byte[] theirs = encode(new AccessRequest("alice", password));
        Packet request = PacketCodec.decode(theirs);
        List<Attribute> plain = List.of(Attribute.of(1, "alice"), Attribute.of(2, password));

        assertThat(packing.unpack(request.attributes(), SECRET, request.authenticator()))
                .isEqualTo(plain);
        assertThat(Signatures.sign(
                        request.withAttributes(packing.pack(plain, SECRET, request.authenticator())), SECRET))
                .isEqualTo(theirs);
    }

    @Test
    void bothSignAccountingAndCoaRequestsToTheSameBytes() throws Exception {
        RadiusPacket accounting = new AccountingRequest("alice", 1);
        accounting.setPacketIdentifier(200);
        RadiusPacket coa = new CoaRequest();
        coa.setPacketIdentifier(201);
        coa.addAttribute("User-Name", "alice");
        Attribute alice = Attribute.of(1, "alice");

        assertThat(Signatures.sign(
                        new Packet(Code.ACCOUNTING_REQUEST, 200, hex(ZEROS), List.of(alice, Attribute.of(40, 1))),
                        SECRET))
                .isEqualTo(encode(accounting));
        assertThat(Signatures.sign(new Packet(Code.COA_REQUEST, 201, hex(ZEROS), List.of(alice)), SECRET))
                .isEqualTo(encode(coa));
    }

    @Test
    void bothEncodeAReplyWithAVendorAttributeToTheSameBytes() throws Exception {
        AccessRequest theirRequest = new AccessRequest("alice", "secret");
        Packet request = PacketCodec.decode(encode(theirRequest));
        RadiusPacket accept = new RadiusPacket(RadiusPacket.ACCESS_ACCEPT, request.identifier());
        accept.addAttribute("Session-Timeout", "3600");
        accept.addAttribute("WISPr-Location-Name", "lobby");
        ByteArrayOutputStream theirs = new ByteArrayOutputStream();
        accept.encodeResponsePacket(theirs, SECRET_TEXT, theirRequest);

        List<Attribute> plain = List.of(Attribute.of(27, 3600), Attribute.ofVendor(14122, 2, "lobby".getBytes(UTF_8)));
        List<Attribute> packed = packing.pack(plain, SECRET, request.authenticator());
        assertThat(Signatures.sign(
                        new Packet(Code.ACCESS_ACCEPT, request.identifier(), request.authenticator(), packed), SECRET))
                .isEqualTo(theirs.toByteArray());
    }

    private static byte[] encode(RadiusPacket request) throws IOException {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        request.encodeRequestPacket(wire, SECRET_TEXT);
        return wire.toByteArray();
    }
}
