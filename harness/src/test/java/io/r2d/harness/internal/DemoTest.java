package io.r2d.harness.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class DemoTest {
    @Test
    void tellsEveryMessageOnBothSidesAndNoSecret() throws Exception {
        StringWriter text = new StringWriter();
        try (Demo demo = new Demo(new PrintWriter(text))) {
            demo.play();
        }

        assertThat(text.toString())
                .containsSubsequence(
                        "Access-Request",
                        "AAR",
                        "AAA",
                        "Access-Reject",
                        "Access-Challenge",
                        "Access-Accept",
                        "Accounting-Request",
                        "ACR",
                        "ACA",
                        "Accounting-Response",
                        "STR",
                        "STA")
                .doesNotContain("wonderland", "builder", "testing123");
    }
}
