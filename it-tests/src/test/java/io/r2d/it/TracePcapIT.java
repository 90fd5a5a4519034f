package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.trace.Pcap;
import io.r2d.gateway.internal.trace.Trace;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Awkward messages through a trace: no secret comes out, and Wireshark can read what does. */
class TracePcapIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final byte[] SECRET = "TOP-SECRET-TOP-SECRET".getBytes(UTF_8);
    private static final int EXAMPLE_VENDOR = 32_473;

    private final RadiusDictionary dictionary = RadiusDictionary.builtIn();
    private final Trace trace = new Trace(transaction -> true, dictionary, AvpDictionary.BUILT_IN, true);
    private final ByteArrayOutputStream capture = new ByteArrayOutputStream();
    private final StringBuilder stories = new StringBuilder();

    @Test
    void masksEveryCredentialOfTheDictionaryOnBothSides() throws IOException {
        for (String name : dictionary.names()) {
            Definition definition = dictionary.find(name);
            if (definition.sensitive() && !name.equals("EAP-Message")) {
                byte[] value = Arrays.copyOf(SECRET, name.equals("CHAP-Password") ? 17 : 16);
                pass(
                        "192.0.2.1",
                        List.of(Attribute.ofVendor(definition.vendor(), definition.type(), value)),
                        List.of(new Avp(definition.vendor(), definition.type(), false, value)));
            }
        }
        assertThat(checked().fields("radius.User_Password_encrypted", "radius.User_Password_encrypted"))
                .containsExactly("00".repeat(16));
    }

    @Test
    void masksWhatNobodyCanNameAndWhatIsInsideGroups() throws IOException {
        Avp key = KnownAvp.EAP_MASTER_SESSION_KEY.of(SECRET);
        Avp deep = key;
        for (int i = 0; i < 12; i++) {
            deep = KnownAvp.FAILED_AVP.of(List.of(deep));
        }
        pass(
                "2001:db8::7",
                List.of(
                        Attribute.of(1, "alice"),
                        Attribute.of(224, SECRET),
                        Attribute.ofVendor(9, 1, "psk=TOP-SECRET".getBytes(UTF_8)),
                        Attribute.ofVendor(EXAMPLE_VENDOR, 1, SECRET),
                        Attribute.of(26, SECRET).asOpaque(),
                        Attribute.ofVendor(9, 1, SECRET).asOpaque()),
                List.of(
                        KnownAvp.USER_NAME.of("alice"),
                        key,
                        deep,
                        KnownAvp.TUNNELING.of(SECRET),
                        new Avp(0, 26, false, SECRET),
                        new Avp(EXAMPLE_VENDOR, 1, false, SECRET),
                        // SIP-Auth-Data-Item: a group that Wireshark knows and r2d does not.
                        new Avp(
                                10_415,
                                612,
                                true,
                                KnownAvp.FAILED_AVP.of(List.of(key)).value()),
                        KnownAvp.CHAP_AUTH.of(List.of(KnownAvp.CHAP_RESPONSE.of(SECRET))),
                        KnownAvp.CLASS.of(new byte[100_000])));
        assertThat(checked().fields("radius || diameter", "ipv6.src", "radius.User_Name", "diameter.User-Name"))
                .containsExactly("2001:db8::7\talice\t", "\t\talice");
    }

    @Test
    void keepsOnlyTheHeaderOfEap() throws IOException {
        List<Integer> types = List.of(1, 2, 3, 4, 5, 6, 13, 17, 18, 21, 23, 25, 26, 43, 46, 47, 50, 52, 55, 254);
        for (int type : types) {
            ByteBuffer eap = ByteBuffer.allocate(5 + 20 * SECRET.length);
            eap.put((byte) 2).put((byte) type).putShort((short) eap.capacity()).put((byte) type);
            IntStream.range(0, 20).forEach(i -> eap.put(SECRET));
            pass("192.0.2.1", Attribute.split(79, eap.array()), List.of(KnownAvp.EAP_PAYLOAD.of(eap.array())));
        }
        assertThat(checked().fields("eap", "eap.code", "eap.id", "eap.len"))
                .isEqualTo(types.stream()
                        .flatMap(type -> Collections.nCopies(2, "2\t" + type + "\t425").stream())
                        .toList());
    }

    private void pass(String nas, List<Attribute> attributes, List<Avp> avps) {
        Transaction transaction = new Transaction(Transaction.Type.AUTH, "nas");
        transaction.add(new Step.Radius(
                false,
                "nas",
                new InetSocketAddress(nas, 40_000),
                new Packet(Code.ACCESS_REQUEST, 1, Arrays.copyOf(SECRET, 16), attributes)));
        transaction.add(new Step.Diameter(true, "aaa.example.net", Message.request(Command.DIAMETER_EAP, 5, avps)));
        trace.finished(transaction);
        Trace.Seen seen = (Trace.Seen) trace.next();
        capture.writeBytes(seen.pcap());
        stories.append(seen.story().text());
    }

    private Tshark checked() throws IOException {
        assertThat(stories + capture.toString(StandardCharsets.ISO_8859_1))
                .doesNotContain("SECRET", HexFormat.of().formatHex("SECRET".getBytes(UTF_8)));
        Path file = Files.write(Files.createTempFile(LAB.folder(), "trace", ".pcap"), Pcap.header());
        Files.write(file, capture.toByteArray(), StandardOpenOption.APPEND);
        Tshark tshark = new Tshark(
                LAB,
                file,
                "-o",
                "ip.check_checksum:true",
                "-o",
                "udp.check_checksum:true",
                "-o",
                "tcp.check_checksum:true");
        assertThat(tshark.complaints("frame")).isEmpty();
        assertThat(tshark.fields("tcp.analysis.flags", "frame.number", "_ws.col.Info"))
                .isEmpty();
        return tshark;
    }
}
