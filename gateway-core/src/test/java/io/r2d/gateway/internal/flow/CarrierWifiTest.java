package io.r2d.gateway.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.metrics.Metrics;
import io.r2d.gateway.internal.observe.Story;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.mappings.internal.table.Column;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarrierWifiTest {
    private static final int THREE_GPP = 10_415;
    private static final int SERVICE_SELECTION = 493;
    private static final String NAME = "0001010123456789@wlan.mnc001.mcc001.3gppnetwork.org";
    private static final String USER = "User-Name = " + NAME + ", Calling-Station-Id = 00-00-5E-00-53-AA";
    private static final String INTERNET = "91 03 08696e7465726e6574 00";
    private static final String IMEI = "96 05 0100 34393031353432303332333735313800";
    private static final String STA = """
            routes:
              - {match: {kind: acct}, to: [bbb.example.net], rules: [{when: acct, copy: Handset-APN, to: Called-Station-Id}]}
              - to: [aaa.example.net]
                profile: sta
                destination-realm: "epc.mnc{mnc}.mcc{mcc}.3gppnetwork.org"
                rules:
                  - {when: accept, set: Filter-Id, value: "{Handset-APN}-{Network-PDN-Type}"}
            """;

    private Bench bench = new Bench(STA);

    @Test
    void everyDerHasWhatStaAsksFor() {
        Message der = bench.send(USER + ", Called-Station-Id = \"00-00-5E-00-53-01:guest\"", eap("")).message;

        assertThat(der.application()).isEqualTo(16_777_250);
        assertThat(der.number(KnownAvp.AUTH_APPLICATION_ID)).isEqualTo(16_777_250);
        assertThat(der.text(KnownAvp.DESTINATION_REALM)).isEqualTo("epc.mnc001.mcc001.3gppnetwork.org");
        assertThat(der.first(KnownAvp.AUTH_SESSION_STATE)).isNull();
        assertThat(der.avps())
                .contains(
                        new Avp(THREE_GPP, 1032, true, new byte[4]),
                        new Avp(THREE_GPP, 1504, true, "WLAN".getBytes(UTF_8)),
                        new Avp(THREE_GPP, 1509, false, hex("000005f4 80000011 000028af 6775657374 000000")))
                .noneMatch(avp -> avp.code() == SERVICE_SELECTION || avp.vendor() == -1);
    }

    @ParameterizedTest
    @CsvSource({
        "00:00:5e:00:53:01:a:b, a:b",
        "ap-7:guest, guest",
        ":guest, guest",
        "00:00:5e:00:53:01,",
        "00-00-5E-00-53-01,",
        "00-00-5E-00-53-01:,"
    })
    void theSsidIsWhatFollowsTheAccessPoint(String called, String ssid) {
        Avp wlan = find(bench.send(USER + ", Called-Station-Id = \"" + called + "\"", eap("")).message, 1509);

        assertThat(wlan == null ? null : wlan.members().get(0).text()).isEqualTo(ssid);
    }

    @Test
    void whatWasSaidLastsThroughTheLoginIntoAccountingAndTheStr() {
        Trip first = bench.send(USER, eap(INTERNET + "92 01 02 03"))
                .answer(Result.MULTI_ROUND_AUTH, challenge("92 01 01 01"));
        assertThat(bench.store().find(first.id()).facts().isEmpty())
                .as("not verified yet")
                .isTrue();
        Trip second = bench.send(USER, first.state(), eap("")).answer(Result.SUCCESS);
        Trip stop = bench.send(USER + ", Acct-Status-Type = Stop", second.lastClass())
                .answer(Result.SUCCESS);

        assertThat(find(second.message, SERVICE_SELECTION).text()).isEqualTo("internet");
        assertThat(second.reply.first(11)).asString(UTF_8).isEqualTo("internet-ipv4");
        assertThat(bench.store().find(first.id()).facts().named())
                .containsEntry("Handset-PDN-Type", "ipv4v6")
                .containsEntry("Network-PDN-Type", "ipv4");
        assertThat(find(stop.message, 30).text()).isEqualTo("internet");
        assertThat(bench.strs()).singleElement().satisfies(str -> {
            assertThat(str.application()).isEqualTo(16_777_250);
            assertThat(str.text(KnownAvp.DESTINATION_REALM)).isEqualTo("epc.mnc001.mcc001.3gppnetwork.org");
        });
    }

    @Test
    void theWishesOfARefusedRenewalChangeNothing() {
        Trip login = logIn(KnownAvp.AUTHORIZATION_LIFETIME.of(600));
        bench.send(USER, login.state(), eap("91 02 03696d73 0000")).answer(Result.AUTHENTICATION_REJECTED);

        assertThat(bench.store().find(login.id()).factsSoFar().named()).containsEntry("Handset-APN", "internet");
    }

    @Test
    void afterARestartTheStrIsStillInSta() {
        Trip login = logIn();
        bench.restart();
        bench.send(USER + ", Acct-Status-Type = Stop", login.lastClass()).answer(Result.SUCCESS);

        assertThat(bench.strs()).extracting(Message::application).containsExactly(16_777_250);
    }

    @Test
    void theProfilesAvpsDoNotFailClosedButOthersDo() {
        Avp context = new Avp(THREE_GPP, 1423, true, new byte[4]);
        Avp configuration = new Avp(THREE_GPP, 1430, true, new byte[0]).withMembers(List.of(context));
        Avp subscription = new Avp(0, 443, true, new byte[0]).withMembers(List.of(new Avp(0, 450, true, new byte[4])));

        assertThat(logIn(
                                new Avp(THREE_GPP, 1503, true, new byte[4]),
                                configuration,
                                context,
                                subscription,
                                new Avp(0, 506, true, NAME.getBytes(UTF_8)))
                        .reply
                        .code())
                .isEqualTo(Code.ACCESS_ACCEPT);
        Trip refused = logIn(new Avp(THREE_GPP, 1999, true, new byte[4]));
        assertThat(refused.reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(refused.transaction.detail()).startsWith("AVP-10415.1999 refused");
    }

    @ParameterizedTest
    @CsvSource({
        "10415, 5451, 5451 no APN subscription",
        "10415, 5001, 5001 user unknown",
        "10415, 5999, 5999 not in the profile",
        "13019, 5001, ''"
    })
    void anExperimentalResultRejectsWithItsMeaning(int vendor, int code, String reason) {
        Avp result = KnownAvp.EXPERIMENTAL_RESULT.of(
                List.of(KnownAvp.VENDOR_ID.of(vendor), KnownAvp.EXPERIMENTAL_RESULT_CODE.of(code)));
        Trip trip = bench.send(USER, eap("")).answer(Result.SUCCESS, result);

        assertThat(trip.reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(trip.transaction.detail()).isEqualTo(reason);
    }

    @Test
    void aDamagedAttributeAndASerialIdAreForwardedUnchangedAndNeverShown() {
        Attribute damaged = eap(IMEI + "91 00 0000");
        Trip trip = bench.send(USER, damaged).answer(Result.SUCCESS);

        assertThat(trip.message.first(KnownAvp.EAP_PAYLOAD).value()).isEqualTo(damaged.value());
        assertThat(new Story(RadiusDictionary.builtIn(), AvpDictionary.BUILT_IN).of(trip.transaction))
                .contains("AT_MN_SERIAL_ID forwarded", "AT_VIRTUAL_NETWORK_ID forwarded", "sim: MCC = 001")
                .doesNotContain("490154203237518", "343930313534");
    }

    @Test
    void aNasCannotPoseAsTheHandset() {
        Trip trip = bench.send(USER, eap(""), Attribute.ofVendor(-1, 1000, "corp".getBytes(UTF_8)));

        assertThat(find(trip.message, SERVICE_SELECTION)).isNull();
    }

    @Test
    void onlyAcceptedLoginsAreCountedAndNothingPersonalIsALabel() {
        Metrics metrics = new Metrics();
        String handover = "95 04 02 00 00f110 8001 02 c0ffee01 0000";
        bench = new Bench();
        metrics.finished(bench.send(USER, eap(INTERNET + handover)).answer(Result.SUCCESS).transaction);
        metrics.finished(
                bench.send(USER, eap("91 02 03696d73 0000")).answer(Result.AUTHENTICATION_REJECTED).transaction);

        assertThat(metrics.scrape(List.of()).lines().filter(line -> line.startsWith("r2d_sim")))
                .containsExactlyInAnyOrder(
                        "r2d_sim_attributes_total{attribute=\"apn\",from=\"handset\",value=\"internet\"} 1.0",
                        "r2d_sim_attributes_total{attribute=\"guti\",from=\"handset\",value=\"present\"} 1.0",
                        "r2d_sim_attributes_total{attribute=\"handover_from\",from=\"handset\",value=\"e-utran\"} 1.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {mcc: 001, mnc: 01}               | true
            {method: [aka, aka-prime]}        | true
            {identity: permanent, imsi: 00101012*} | true
            {}                                | true
            {method: sim}                     | false
            {identity: pseudonym}             | false
            {mnc: 010}                        | false
            """)
    void routesMatchOnTheIdentity(String match, boolean holds) {
        bench = new Bench("routes: [{match: {sim: " + match + "}, to: [aaa.example.net]}, {to: [bbb.example.net]}]");

        assertThat(bench.send(USER, eap("")).parcel.route().leadsTo("aaa.example.net"))
                .isEqualTo(holds);
        assertThat(bench.send("User-Name = alice@example.net", eap(""))
                        .parcel
                        .route()
                        .leadsTo("bbb.example.net"))
                .isTrue();
    }

    @Test
    void anOperatorCanCorrectTheProfile(@TempDir Path folder) throws IOException {
        String builtIn = TextFile.resource(Config.class, "sta.yaml");
        Path file = Files.writeString(
                folder.resolve("mine.yaml"), builtIn.replace("ANID, value: WLAN", "ANID, value: HRPD"));
        String configuration = "  profiles: {sta: '" + file + "'}\n" + STA;

        assertThat(find(new Bench(configuration).send(USER, eap("")).message, 1504)
                        .text())
                .isEqualTo("HRPD");
        Files.writeString(file, "rules:\n  - {when: auth, set: Handset-APN, value: corp}\n");
        assertThatThrownBy(() -> new Bench(configuration))
                .hasMessageContaining("mine.yaml:2")
                .hasMessageContaining("protected");
    }

    @Test
    void aLoadedDictionaryDoesNotTakeOverTheNamesOfAvps(@TempDir Path folder) throws Exception {
        Path dictionary = Files.writeString(folder.resolve("dictionary"), "ATTRIBUTE Service-Selection 146 string");
        Config config = ConfigReader.read(folder.resolve("r2d.yaml"), """
                identity: {host: gw.example.org, realm: example.org}
                radius: {dictionaries: '%s', clients: [{name: ap, address: 192.0.2.1, secret: s}]}
                diameter: {peers: [{host: aaa.example.net, connect: 198.51.100.5}]}
                routes: [{to: aaa.example.net, profile: sta, rules: [{when: auth, set: Service-Selection, value: ims}]}]
                """.formatted(dictionary), Map.of());

        assertThat(config.routes().get(0).rules().toDiameter(Column.DER, List.of(), new ArrayList<>()))
                .contains(new Avp(0, SERVICE_SELECTION, true, "ims".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource({"radius", "diameter"})
    void aRouteToRadiusServersCannotNameWhatIsNotReadThere(String from) {
        String file = """
                identity: {host: gw.example.org, realm: example.org}
                radius: {servers: [{name: old, auth: 198.51.100.9, secret: s}], clients: [{name: ap, address: 192.0.2.1, secret: s}]}
                diameter: {peers: [{host: aaa.example.net, connect: 198.51.100.5}]}
                routes: [{match: {from: %s}, to: old, rules: [{when: auth, copy: Handset-APN, to: Called-Station-Id}]}]
                """.formatted(from);

        assertThatThrownBy(() -> ConfigReader.read(Path.of("r2d.yaml"), file, Map.of()))
                .hasMessageContaining("Handset-APN is read only on routes to Diameter peers");
    }

    private Trip logIn(Avp... grants) {
        Trip first = bench.send(USER, eap(INTERNET)).answer(Result.MULTI_ROUND_AUTH, challenge("92 01 01 01"));
        return bench.send(USER, first.state(), eap("")).answer(Result.SUCCESS, grants);
    }

    private static Avp find(Message message, int code) {
        return message.avps().stream()
                .filter(avp -> avp.code() == code)
                .findFirst()
                .orElse(null);
    }

    private static Attribute eap(String attributes) {
        return Attribute.of(Types.EAP_MESSAGE, aka(2, attributes));
    }

    private static Avp challenge(String attributes) {
        return KnownAvp.EAP_PAYLOAD.of(aka(1, attributes));
    }

    private static byte[] aka(int code, String attributes) {
        return hex("%02x07%04x17010000".formatted(code, 8 + hex(attributes).length) + attributes);
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
