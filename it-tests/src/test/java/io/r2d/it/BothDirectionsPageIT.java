package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The configurations in docs/both-directions.md. They are checked, and never run. */
class BothDirectionsPageIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    static Stream<String> examples() throws IOException {
        return Pattern.compile("(?s)```yaml\\n(.*?)```")
                .matcher(Files.readString(R2d.ROOT.resolve("docs/both-directions.md")))
                .results()
                .map(match -> match.group(1));
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("examples")
    void passesTheCheck(String example) throws IOException {
        Map<String, String> secrets = Map.of("NAS_SECRET", R2d.SECRET, "SERVER_SECRET", FreeRadius.SECRET);

        Program check = R2d.launch(
                LAB,
                secrets,
                "check",
                "--config",
                LAB.write("example.yaml", example).toString());

        assertThat(check.finish().status()).as("exit status of %s", check).isZero();
    }
}
