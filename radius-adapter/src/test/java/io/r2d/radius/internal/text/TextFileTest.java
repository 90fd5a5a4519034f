package io.r2d.radius.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFileTest {
    @Test
    void aFailureSaysWhyWithoutRepeatingThePath(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("file"), "a\r\n");
        assertThat(TextFile.read(file)).isEqualTo("a\n");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("missing"))).hasMessage("no such file");
        for (Path unreadable : List.of(folder, file.resolve("below"))) {
            assertThatExceptionOfType(IOException.class)
                    .isThrownBy(() -> TextFile.read(unreadable))
                    .withMessageNotContaining(folder.toString());
        }
    }

    @Test
    void inputBeyond16MibIsRefused() {
        assertThatThrownBy(() -> TextFile.read(new ByteArrayInputStream(new byte[(16 << 20) + 1])))
                .hasMessage("larger than 16 MiB");
    }

    @Test
    void rowsAreWordsWithoutCommentsAndBlankLines() {
        assertThat(TextFile.rows("# head\n\n a \tb # tail\nc")).containsExactly(List.of("a", "b"), List.of("c"));
    }
}
