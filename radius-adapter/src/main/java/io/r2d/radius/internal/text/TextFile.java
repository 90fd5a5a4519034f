package io.r2d.radius.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringTokenizer;

/** The one place where a file's bytes become text. */
public final class TextFile {
    /** Stands where the file had bytes that are not text: harmless in a comment, an error in a value. */
    public static final char UNREADABLE = '\uFFFD';

    public static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** Fails with a message that is fit to show and does not repeat the path. */
    public static String read(Path file) throws IOException {
        return decode(bytes(file));
    }

    public static String read(InputStream in) throws IOException {
        return decode(bytes(in));
    }

    /** Fails with a message that is fit to show and does not repeat the path. */
    public static byte[] bytes(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return bytes(in);
        } catch (NoSuchFileException e) {
            throw new IOException("no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException("no permission to read it", e);
        } catch (FileSystemException e) {
            throw new IOException(Objects.requireNonNullElse(e.getReason(), "cannot be read"), e);
        }
    }

    private static byte[] bytes(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        return bytes;
    }

    /** A file that is packaged beside a class. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            return read(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** UTF-8 or UTF-16, with or without a byte-order mark; every line ending becomes {@code \n}. */
    public static String decode(byte[] bytes) {
        String text = new String(bytes, charsetOf(bytes));
        return text.substring(text.startsWith("\uFEFF") ? 1 : 0)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** The words of each line of a table, without blank lines and {@code #} comments. */
    public static List<List<String>> rows(String text) {
        return text.lines().map(TextFile::words).filter(row -> !row.isEmpty()).toList();
    }

    /** The words of a line, up to a {@code #}. */
    public static List<String> words(String line) {
        StringTokenizer words = new StringTokenizer(line.contains("#") ? line.substring(0, line.indexOf('#')) : line);
        List<String> row = new ArrayList<>();
        while (words.hasMoreTokens()) {
            row.add(words.nextToken());
        }
        return row;
    }

    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return UTF_8;
    }
}
