package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The codecs against real equipment's packets, from the folder that {@code R2D_CAPTURES} names: pcap and pcapng files,
 * and {@code .packet} files that each hold one bare RADIUS packet. They are other projects' files, so not kept here.
 */
class CapturesIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Secret WRONG = Secret.of("not the secret");
    private static final byte[] ZEROS = new byte[Packet.AUTHENTICATOR_LENGTH];

    @TestFactory
    Stream<DynamicTest> everyPacketIsReadAsWiresharkReadsItAndWrittenBackByteForByte() throws IOException {
        return files(".*\\.pcap(ng)?").stream()
                .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> {
                    Tshark tshark = new Tshark(LAB, file);
                    assertThat(checkRadius(tshark) + checkDiameter(tshark))
                            .as("packets in " + file)
                            .isPositive();
                }));
    }

    @Test
    void everyBarePacketIsWrittenBackByteForByte() throws Exception {
        for (Path file : files(".*\\.packet")) {
            byte[] wire = Files.readAllBytes(file);
            assertThat(PacketCodec.encode(PacketCodec.decode(wire)))
                    .as(file.toString())
                    .isEqualTo(wire);
        }
    }

    /** From FreeRADIUS, src/tests/radsniff. */
    @Test
    void theFreeRadiusPasswordsAreRevealedAsWiresharkRevealsThem() throws Exception {
        Tshark tshark = new Tshark(LAB, files("freeradius-.*\\.pcap").get(0), "-o", "radius.shared_secret:testing123");
        List<String> passwords = new ArrayList<>();
        for (byte[] wire : tshark.payloads("radius")) {
            passwords.add(password(PacketCodec.decode(wire), Secret.of("testing123")));
        }

        assertThat(passwords).isNotEmpty().isEqualTo(tshark.fields("radius", "radius.User_Password"));
    }

    /** From retailnext/node-radius, test/captures. */
    @Test
    void theCiscoControllersSignaturesAndPasswordVerifyWithItsSecretAlone() throws Exception {
        Secret secret = Secret.of("nearbuy");
        Packet login = PacketCodec.decode(cisco("mac_auth"));
        byte[] accounting = cisco("accounting");

        assertThat(password(login, secret)).isEqualTo(new String(login.first(Types.USER_NAME), UTF_8));
        assertSigned(cisco("mac_auth_reject"), login.authenticator(), secret);
        assertSigned(accounting, ZEROS, secret);
        assertSigned(
                cisco("accounting_response"), PacketCodec.decode(accounting).authenticator(), secret);
    }

    private static int checkRadius(Tshark tshark) throws Exception {
        List<String> ours = new ArrayList<>();
        for (byte[] wire : tshark.payloads("radius")) {
            Packet packet = PacketCodec.decode(wire);
            assertThat(PacketCodec.encode(packet)).isEqualTo(wire);
            ours.add(packet.code().number() + "\t" + packet.identifier() + "\t"
                    + packet.attributes().stream()
                            .map(a -> String.valueOf(a.type()))
                            .collect(Collectors.joining(",")));
        }
        assertThat(ours).isEqualTo(tshark.fields("radius", "radius.code", "radius.id", "radius.avp.type"));
        return ours.size();
    }

    private static int checkDiameter(Tshark tshark) throws IOException {
        List<String> ours = new ArrayList<>();
        for (byte[] wire : tshark.payloads("diameter")) {
            MessageCodec.Decoded decoded = MessageCodec.decode(wire);
            assertThat(decoded.fault()).isNull();
            assertThat(MessageCodec.encode(decoded.message())).isEqualTo(wire);
            ours.add(String.valueOf(decoded.message().commandCode()));
        }
        // A frame with several messages lists them with commas.
        assertThat(ours)
                .isEqualTo(tshark.fields("diameter", "diameter.cmd.code").stream()
                        .flatMap(line -> Stream.of(line.split(",")))
                        .toList());
        return ours.size();
    }

    private static String password(Packet request, Secret secret) {
        byte[] hidden = request.first(Types.USER_PASSWORD);
        byte[] plain = Hiding.PASSWORD.reveal(hidden, secret, request.authenticator());
        assertThat(Hiding.PASSWORD.hide(plain, secret, request.authenticator(), 0))
                .isEqualTo(hidden);
        return new String(plain, UTF_8);
    }

    private static void assertSigned(byte[] wire, byte[] vector, Secret secret) throws MalformedPacketException {
        Packet packet = PacketCodec.decode(wire);
        assertThat(Signatures.hasRightAuthenticator(wire, vector, secret))
                .as("%s", packet.code())
                .isTrue();
        assertThat(Signatures.hasRightAuthenticator(wire, vector, WRONG)).isFalse();
        assertThat(Signatures.sign(new Packet(packet.code(), packet.identifier(), vector, packet.attributes()), secret))
                .isEqualTo(wire);
    }

    private static byte[] cisco(String name) throws IOException {
        return Files.readAllBytes(files(".*cisco_" + name + "\\.packet").get(0));
    }

    private static List<Path> files(String regex) throws IOException {
        String folder = System.getenv("R2D_CAPTURES");
        assumeTrue(folder != null, "R2D_CAPTURES is not set: it names a folder of RADIUS and Diameter captures");
        try (Stream<Path> all = Files.list(R2d.ROOT.resolve(folder))) {
            List<Path> files = all.filter(file -> file.getFileName().toString().matches(regex))
                    .sorted()
                    .toList();
            assumeTrue(!files.isEmpty(), folder + " has no file named like " + regex);
            return files;
        }
    }
}
