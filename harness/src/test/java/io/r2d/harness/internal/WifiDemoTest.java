package io.r2d.harness.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class WifiDemoTest {
    @Test
    void tellsOfARefusedApnThenOfAHandoverWithMatchingKeys() throws Exception {
        StringWriter text = new StringWriter();
        try (WifiDemo demo = new WifiDemo(new PrintWriter(text))) {
            demo.play();
        }

        assertThat(text.toString())
                .containsSubsequence(
                        "DER (command 268, application 16777250)",
                        "Access-Challenge",
                        "5451",
                        "Access-Reject",
                        "DER",
                        "Access-Accept",
                        "198.51.100.7",
                        "MS-MPPE-Recv-Key",
                        "match the handset's")
                .doesNotContain("001234567890120", "testing123")
                .doesNotContainPattern("Key.*\\p{XDigit}{16}");
    }
}
