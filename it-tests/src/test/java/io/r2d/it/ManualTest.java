package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
    private static final Path ROOT = Path.of(System.getProperty("r2d.root"));

    @Test
    void theTestsThatTheComplianceTableNamesExist() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT)) {
            assertThat(found("`(\\w+(?:Test|IT))`", ROOT.resolve("docs/compliance.md")))
                    .isNotEmpty()
                    .isSubsetOf(files.map(file -> file.getFileName().toString().replace(".java", ""))
                            .toList());
        }
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page :
                    Stream.concat(docs, Stream.of(ROOT.resolve("README.md"))).toList()) {
                assertThat(found("]\\((?!https:)([^)#]+)", page))
                        .allSatisfy(
                                link -> assertThat(page.resolveSibling(link)).exists());
            }
        }
    }

    private static List<String> found(String regex, Path page) throws IOException {
        return Pattern.compile(regex)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
