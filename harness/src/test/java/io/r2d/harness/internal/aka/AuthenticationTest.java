package io.r2d.harness.internal.aka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.harness.internal.aka.Subscription.Cellular;
import io.r2d.harness.internal.aka.Turn.Granted;
import io.r2d.harness.internal.aka.Turn.Reason;
import io.r2d.harness.internal.aka.Turn.Refused;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The handset against the server. The expected attributes are worked out from the figures of RFC 7458. */
class AuthenticationTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String IMSI = "001010123456789";
    private static final String IMEI = "001234567890120";
    private static final Pdn EVERYTHING = new Pdn(Pdn.MULTIPLE, Pdn.IPV4V6, Pdn.EPC);
    private static final Handover GUTI = new Handover(Handover.E_UTRAN, "00f110800102c0ffee01");
    private static final Handover P_TMSI = new Handover(Handover.UTRAN, "00f110000007c0ffee00");
    private static final Cellular CALL = new Cellular(GUTI, "ims", InetAddress.getLoopbackAddress());
    private static final Cellular BROWSING = new Cellular(P_TMSI, "internet", InetAddress.getLoopbackAddress());
    private static final Wishes WISHES = new Wishes("ims", new Pdn(Pdn.MULTIPLE, Pdn.IPV6, Pdn.EPC), GUTI);

    // Places on the air
    private static final int IDENTITY_RESPONSE = 2;
    private static final int CHALLENGE = 3;
    private static final int CHALLENGE_RESPONSE = 4;
    private static final int NOTIFICATION = 5;

    private final Milenage secret = Milenage.random();
    private final List<String> air = new ArrayList<>();
    private final Map<Integer, UnaryOperator<String>> damage = new HashMap<>();
    private AuthenticationCentre centre = centre(IMEI, EVERYTHING);
    private Handset handset = new Handset("6" + IMSI + "@example.net", secret, IMEI);
    private String network = "WLAN";

    @ParameterizedTest
    @CsvSource({"0, 17", "6, 32"})
    void bothEndsReachTheSameKeyByTheMethodThatTheIdentityNames(String digit, String type) {
        handset = new Handset(digit + IMSI + "@example.net", secret, IMEI);

        assertThat(granted(WISHES).sessionKey()).hasSize(64).isEqualTo(handset.sessionKey());
        assertThat(air.get(CHALLENGE)).matches("0102...." + type + "010000.*");
    }

    @Test
    void eachAttributeTravelsInTheMessageThatRfc7458GivesIt() {
        granted(WISHES);

        assertThat(air.get(IDENTITY_RESPONSE)).endsWith("92010202" + "93010200");
        assertThat(air.get(CHALLENGE)).contains("92010202" + "93010200" + "96010100");
        assertThat(air.get(CHALLENGE_RESPONSE))
                .contains("910203696d730000" + "94010100" + "95040200" + "00f110800102c0ffee010000" + "81050000")
                .doesNotContain("92010202" + "93010200");
    }

    @Test
    void withoutAHandoverThereIsNoSessionIdAndWithOnePdnNoConnectivityType() {
        granted(new Wishes("corp.example", new Pdn(Pdn.SINGLE, Pdn.IPV4, Pdn.EPC), null));

        assertThat(air.get(IDENTITY_RESPONSE)).endsWith("92010101");
        assertThat(air.get(CHALLENGE)).contains("92010101" + "96010100");
        assertThat(air.get(CHALLENGE_RESPONSE)).contains("910404636f7270076578616d706c6500" + "94010000" + "81050000");
    }

    @Test
    void theSerialIdIsSentOnlyOnRequestAndOnlyEncrypted() throws AkaException {
        granted(WISHES);
        assertThat(attributes(CHALLENGE_RESPONSE).has(At.ENCR_DATA)).isTrue();
        assertThat(String.join("", air)).doesNotContain(HEX.formatHex(IMEI.getBytes(UTF_8)));

        centre = centre("", EVERYTHING);
        handset = new Handset("6" + IMSI, secret, IMEI);
        granted(WISHES);
        assertThat(attributes(CHALLENGE).has(At.MN_SERIAL_ID)).isFalse();
        assertThat(attributes(CHALLENGE_RESPONSE).has(At.MN_SERIAL_ID)).isFalse();
        assertThat(attributes(CHALLENGE_RESPONSE).has(At.ENCR_DATA)).isFalse();
    }

    @Test
    void aSimInAnotherHandsetIsRefused() {
        handset = new Handset("6" + IMSI, secret, "001234567890138");

        assertThat(refused(WISHES).reason()).isEqualTo(Reason.WRONG_DEVICE);
    }

    @Test
    void aSerialIdInClearIsRefusedEvenUnderARightMac() {
        damage.put(CHALLENGE_RESPONSE, hex -> resigned(hex, "94010100", "96010100"));

        assertThat(refused(WISHES).why()).isEqualTo("AT_MN_SERIAL_ID is not encrypted");
    }

    @Test
    void aWrongResIsRefusedEvenUnderARightMac() {
        damage.put(CHALLENGE_RESPONSE, hex -> resigned(hex, "03030040.{16}", "03030040" + "00".repeat(8)));

        assertThat(refused(WISHES).why()).isEqualTo("AT_RES is wrong");
    }

    @ParameterizedTest
    @CsvSource({"'', internet", "IMS, ims", "corp.example, corp.example"})
    void aSubscribedApnIsGrantedAndTheFirstIsTheDefault(String asked, String expected) {
        assertThat(granted(new Wishes(asked, null, null)).apn()).isEqualTo(expected);
    }

    @Test
    void anotherApnIsRefusedAfterNotification1031() {
        assertThat(refused(new Wishes("mms", null, null)).reason()).isEqualTo(Reason.APN_NOT_SUBSCRIBED);
        assertThat(air.get(NOTIFICATION)).startsWith("01030020320c0000" + "0c010407" + "0b050000");
        assertThat(air.get(NOTIFICATION + 1)).startsWith("0203001c320c0000" + "0b050000");
    }

    @Test
    void aHandoverFindsTheSessionByItsIdOrByItsApn() {
        assertThat(granted(WISHES).continued()).isEqualTo(CALL);
        assertThat(granted(new Wishes("", null, P_TMSI)).continued()).isEqualTo(BROWSING);
        assertThat(granted(new Wishes("", null, GUTI)).apn()).isEqualTo("ims");
        assertThat(granted(new Wishes("internet", null, Handover.UNNAMED)).continued())
                .isEqualTo(BROWSING);
    }

    @Test
    void otherwiseTheSessionIsANewOne() {
        Handover unknown = new Handover(Handover.E_UTRAN, "00f110800102c0ffee02");

        assertThat(granted(new Wishes("ims", null, null)).continued()).isNull();
        assertThat(granted(new Wishes("ims", null, unknown)).continued()).isNull();
        assertThat(granted(new Wishes("internet", null, GUTI)).continued()).isNull();
    }

    @Test
    void theNetworkOffersNoMoreThanTheSubscriptionHas() {
        centre = centre(IMEI, new Pdn(Pdn.MULTIPLE, Pdn.IPV4, Pdn.OFFLOAD));

        granted(new Wishes("", EVERYTHING, null));

        assertThat(handset.offer()).isEqualTo(new Pdn(Pdn.MULTIPLE, Pdn.IPV4, Pdn.OFFLOAD));
    }

    @Test
    void anUnknownImsiIsRefusedAfterAGeneralFailure() {
        handset = new Handset("6001019999999999@example.net", secret, IMEI);

        assertThat(refused(WISHES).reason()).isEqualTo(Reason.UNKNOWN_USER);
        assertThat(air).endsWith("0102000c320c00000c014000", "02020008320c0000", "04020004");
    }

    @Test
    void aHandsetRejectsANetworkThatLacksItsSecret() {
        handset = new Handset("6" + IMSI, Milenage.random(), IMEI);

        refused(WISHES);

        assertThat(air).endsWith("0202000832020000", "04020004");
    }

    @Test
    void aHandsetRejectsKeysBoundToAnotherKindOfNetwork() {
        network = "HRPD";

        refused(WISHES);

        assertThat(air.get(CHALLENGE_RESPONSE)).isEqualTo("0202000832020000");
    }

    @Test
    void aServerThatIsBehindTheSimResynchronizes() {
        granted(WISHES);
        granted(WISHES);
        centre = centre(IMEI, EVERYTHING);

        assertThat(granted(WISHES).sessionKey()).isEqualTo(handset.sessionKey());
        assertThat(air.get(CHALLENGE_RESPONSE)).matches("0202001c32040000" + "0404.{28}" + "18010001");
    }

    @ParameterizedTest
    @ValueSource(ints = {IDENTITY_RESPONSE, CHALLENGE})
    void theHandsetNoticesAChangedWishOrOfferAndKeepsItsSerialId(int place) {
        damage.put(place, hex -> hex.replace("92010202", "92010201"));

        refused(WISHES);

        assertThat(air.get(CHALLENGE_RESPONSE)).isEqualTo("0202000c320e0000" + "16010000");
    }

    @Test
    void theServerNoticesAChangedApn() {
        damage.put(CHALLENGE_RESPONSE, hex -> hex.replace("910203696d73", "9102036d6d73"));

        assertThat(refused(WISHES).why()).isEqualTo("AT_MAC is wrong");
    }

    @ParameterizedTest
    @CsvSource({"86090000.{64}, '', AT_CHECKCODE is missing", "86090000.{64}, 86010000, AT_CHECKCODE is wrong"})
    void theServerDemandsTheCheckcodeThatCoversAWish(String regex, String replacement, String why) {
        damage.put(CHALLENGE_RESPONSE, hex -> resigned(hex, regex, replacement));

        assertThat(refused(WISHES).why()).isEqualTo(why);
    }

    @ParameterizedTest
    @CsvSource({
        "93000200, attribute 147 has an impossible length",
        "93020200, attribute 147 has an impossible length",
        "92010202, AT_VIRTUAL_NETWORK_REQ is there twice",
        "7f010000, attribute 127 is unknown and may not be skipped"
    })
    void aMalformedAttributeIsRefused(String last, String why) {
        damage.put(IDENTITY_RESPONSE, hex -> hex.replace("93010200", last));

        assertThat(refused(WISHES).why()).isEqualTo(why);
    }

    @Test
    void anEarlySuccessGivesTheHandsetNoKey() {
        granted(WISHES);
        handset.begin(WISHES);

        handset.respond(HEX.parseHex("03000004"));

        assertThat(handset.sessionKey()).isEmpty();
    }

    @Test
    void aRepeatedResponseGetsTheSameRequestAgain() {
        Conversation server = new Conversation(centre, network);
        byte[] identity = handset.respond(server.respond(handset.begin(WISHES)).eap());

        assertThat(server.respond(identity).eap())
                .isEqualTo(server.respond(identity).eap());
    }

    private AuthenticationCentre centre(String imei, Pdn pdn) {
        return new AuthenticationCentre(List.of(new Subscription(
                IMSI, secret, imei, List.of("internet", "ims", "corp.example"), pdn, List.of(CALL, BROWSING))));
    }

    private Granted granted(Wishes wishes) {
        return (Granted) run(wishes);
    }

    private Refused refused(Wishes wishes) {
        Turn end = run(wishes);
        assertThat(handset.sessionKey()).isEmpty();
        return (Refused) end;
    }

    private Turn run(Wishes wishes) {
        air.clear();
        Conversation server = new Conversation(centre, network);
        byte[] response = handset.begin(wishes);
        while (true) {
            Turn turn = server.respond(carry(response));
            response = handset.respond(carry(turn.eap()));
            if (!(turn instanceof Turn.Asking)) {
                return turn;
            }
        }
    }

    private byte[] carry(byte[] packet) {
        assertThat(air).hasSizeLessThan(10);
        String hex = damage.getOrDefault(air.size(), UnaryOperator.identity()).apply(HEX.formatHex(packet));
        air.add(hex);
        return HEX.parseHex(hex);
    }

    /** A response as a faulty handset would send it: changed, but signed with the right key. */
    private String resigned(String hex, String regex, String replacement) {
        String challenge = air.get(CHALLENGE);
        Quintet quintet =
                secret.answer(HEX.parseHex(challenge.substring(24, 56)), HEX.parseHex(challenge.substring(64, 96)));
        Keys keys = Keys.derive(Method.AKA_PRIME, handset.identity().getBytes(UTF_8), quintet, network.getBytes(UTF_8));
        byte[] data = HEX.parseHex(hex.substring(10, hex.length() - 40).replaceFirst(regex, replacement));
        return HEX.formatHex(
                keys.sign(new Eap(Eap.RESPONSE, 2, Method.AKA_PRIME.type, data)).bytes());
    }

    private Attributes attributes(int place) throws AkaException {
        return Eap.parse(HEX.parseHex(air.get(place))).attributes();
    }
}
