package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Erlang server's changes, with no agent between it and r2d. */
class DirectChangesIT extends ServerChanges {
    @Override
    void connect() throws IOException {
        gateway.start(configuration(server.host, server.port)).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    /** RFC 5176 section 4. */
    @ParameterizedTest
    @CsvSource({"402, 5005", "405, 3001", "501, 5003", "503, 5002", "506, 5006"})
    void aNakBecomesTheResultOfItsErrorCause(int errorCause, String result) throws IOException {
        assertThat(server.change("ASR", online("nak-" + errorCause).login()).value("Result-Code"))
                .isEqualTo(result);
    }

    @Test
    void aSilentNasIsAskedAgainAndThenIsUnableToComply() throws IOException {
        Decoded answer = server.change("ASR", online("silent").login());

        assertThat(answer.value("Result-Code")).isEqualTo("5012");
        assertThat(new Tshark(LAB, capture.save(LAB))
                        .fields("radius.code == 40 && radius.User_Name == \"silent\"", "udp.srcport", "udp.payload"))
                .hasSizeGreaterThan(1)
                .satisfies(sent -> assertThat(sent).allMatch(sent.get(0)::equals));
    }

    @Test
    void aClientWithoutCoaIsNotAsked() throws IOException {
        Decoded login = online("deaf", "Packet-Src-IP-Address = 127.0.0.3").login();

        assertThat(server.change("ASR", login).value("Result-Code")).isEqualTo("3001");
    }

    @Test
    void aDemandToAuthenticateAgainHasNoRadiusForm() throws IOException {
        assertThat(server.change("RAR", online("doubted").login(), "Re-Auth-Request-Type=1")
                        .value("Result-Code"))
                .isEqualTo("5012");
    }

    @Test
    void inPushModeARefusalByTheServerDisconnectsTheUser() throws IOException {
        server.change("RAR", online("lapsed", FROM_PUSHED).login(), AUTHORIZE_ONLY);

        assertThat(listener.received("Disconnect-Request", "lapsed").attributes())
                .contains("Acct-Session-Id = \"of-lapsed\"");
    }

    @Test
    void anEapSessionIsAbortedUnderItsOwnApplication() throws IOException {
        new Supplicant(LAB, gateway.authPort, R2d.SECRET)
                .md5("erin", ErlangServer.passwordOf("erin"))
                .succeed();

        Decoded answer =
                server.change("ASR", server.received(2, "DER", "User-Name=erin").get(1));

        assertThat(answer.application()).isEqualTo(5);
        assertThat(answer.value("Result-Code")).isEqualTo("2001");
        assertThat(listener.received("Disconnect-Request", "erin").all("Calling-Station-Id"))
                .hasSize(1);
    }

    @Test
    void accountingUnderTheNasApplicationKeepsToItsGrammar() throws IOException {
        Online online = online("nasreq-user");

        assertThat(nas.acct(online.record(), "Acct-Status-Type = Stop, Acct-Input-Octets = 1, Acct-Input-Gigawords = 1")
                        .code())
                .isEqualTo("Accounting-Response");

        assertThat(server.received(2, "ACR", online.session())).allSatisfy(record -> {
            assertThat(record.application()).isEqualTo(1);
            assertThat(record.value("Acct-Application-Id")).isEqualTo("1");
            assertThat(record.faults()).isEmpty();
        });
    }

    @Test
    void wiresharkFindsNothingMalformed() throws IOException {
        Decoded asking = online("seen-asking").login();
        server.change("RAR", asking, AUTHORIZE_ONLY);
        server.change("ASR", asking);
        server.change("RAR", online("seen-pushed", FROM_PUSHED).login(), AUTHORIZE_ONLY);
        listener.received("CoA-Request", "seen-pushed");

        String fromGateway = "tcp.dstport == 3868 || udp.dstport == 3799";
        Tshark tshark = new Tshark(LAB, capture.save(LAB));
        assertThat(tshark.complaints(fromGateway)).isEmpty();
        assertThat(tshark.fields(fromGateway, "diameter.cmd.code", "radius.code"))
                .map(String::strip)
                .doesNotContain("")
                .contains("258", "274", "40", "43");
    }
}
