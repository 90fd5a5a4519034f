package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.ENGINE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps docs/translation.md in step with the engine. */
class ManualTest {
    private static final Path PAGE = Path.of(System.getProperty("r2d.root"), "docs", "translation.md");
    private static final String BEGIN = "<!-- attribute table: begin -->";
    private static final String END = "<!-- attribute table: end -->";

    @Test
    void theAttributeTableIsCurrent() throws IOException {
        String page = read();
        assertThat(page).containsSubsequence(BEGIN, END);
        String current =
                page.substring(0, page.indexOf(BEGIN)) + BEGIN + "\n" + table() + page.substring(page.indexOf(END));
        if (System.getProperty("r2d.regenerate") != null) {
            Files.writeString(PAGE, current);
        }
        assertThat(read())
                .withFailMessage("The table in %s is stale; run this test with -Dr2d.regenerate", PAGE)
                .isEqualTo(current);
    }

    @ParameterizedTest
    @EnumSource
    void everyNoteIsListedWithItsEffect(Note.Reason reason) throws IOException {
        assertThat(read()).contains(("| `" + reason + "` | " + reason.effect() + " |").toLowerCase(Locale.ROOT));
    }

    private static String read() throws IOException {
        return Files.readString(PAGE).replace("\r\n", "\n");
    }

    private static String table() {
        StringBuilder table = new StringBuilder(
                        "| Code | Attribute | Type | AAR | DER | ACR | Accept | Reject | Challenge | Treatment |\n")
                .append("|---".repeat(10))
                .append("|\n");
        for (Row row : ENGINE.table().listed()) {
            StringJoiner line = new StringJoiner(" | ", "| ", " |\n");
            line.add(String.valueOf(row.code()))
                    .add(row.name())
                    .add(row.form().name().toLowerCase(Locale.ROOT));
            for (Column column : Column.values()) {
                line.add(row.in(column).cell());
            }
            table.append(line.add(row.treatment().description()));
        }
        return table.toString();
    }
}
