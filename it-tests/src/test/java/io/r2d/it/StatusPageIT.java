package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The status page in Chromium. The screenshots stay in {@code target}. */
class StatusPageIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final String MARKUP = "<img src=x onerror=alert(1)><b>eve</b>";
    private static final String TOKEN = "the-admin-token";

    private static R2d gateway;
    private static Browser browser;

    @BeforeAll
    static void start() throws Exception {
        browser = LAB.own(new Browser(LAB));
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        gateway = new R2d(LAB);
        String configuration = gateway.configuration(server.asPeer(), R2d.peer("spare.example.net", Lab.freePort()))
                        .replace("admin: {", "admin: {token: " + TOKEN + ", ")
                + "routes: [{match: {realm: example.net}, to: [aaa.example.net]}]\n";
        gateway.start(R2d.withClient(configuration, "branch", "127.0.0.2")).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void showsTheGatewayLiveAndKeepsMarkupAsText() throws Exception {
        gateway.radclient()
                .login("office@example.net", "NAS-Identifier = \"bng1\"", "Calling-Station-Id = \"00-00-5E-00-53-01\"");
        gateway.radclient().login(MARKUP + "@example.net");
        browser.complaints().clear();
        browser.open("http://127.0.0.1:" + gateway.adminPort + "/");
        browser.waitForText("#peers", "open");
        browser.waitForText("#peers", "spare.example.net");
        browser.waitForText("#sessions", MARKUP + "@example.net");
        browser.waitForText("#clients", "nas\t2\t0\t0");

        gateway.radclient().login(MARKUP + "@example.com");
        browser.waitForText("#problems", MARKUP + "@example.com");
        browser.waitForText("#problems", "add an entry under routes");
        Program.waitUntil(
                "a latency curve",
                () -> browser.evaluate("document.querySelector('#latency path').getAttribute('d')")
                        .startsWith("M"));
        assertThat(browser.evaluate("document.querySelectorAll('main img, main b').length"))
                .isEqualTo("0");

        Set<String> backgrounds = new HashSet<>();
        for (String scheme : List.of("dark", "light")) {
            browser.prefer(scheme);
            backgrounds.add(browser.evaluate("getComputedStyle(document.body).backgroundColor"));
            browser.screenshot(R2d.ROOT.resolve("it-tests/target/status-" + scheme + ".png"));
        }
        assertThat(backgrounds).hasSize(2);

        browser.submit("[name=address]", "198.51.100.7");
        browser.waitForText("#found", "1 found");
        browser.waitForText("#sessions", "office@example.net");
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void asksForTheTokenWhenItIsNeeded() throws Exception {
        browser.open("http://" + R2d.HOST + ":" + gateway.adminPort + "/");
        browser.waitForText("#login", "admin.token");
        browser.submit("#token", "a guess");
        browser.waitForText("#refused", "refused");
        browser.submit("#token", TOKEN);
        browser.waitForText("#peers", "aaa.example.net");
        browser.open("about:blank");
    }
}
