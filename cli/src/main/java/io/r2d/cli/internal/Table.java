package io.r2d.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of text in aligned columns. */
final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    Table(Object... headings) {
        add(headings);
    }

    void add(Object... cells) {
        rows.add(Stream.of(cells)
                .map(Object::toString)
                .map(cell -> cell.isEmpty() ? "-" : cell)
                .toList());
    }

    /** Nothing, if there are only headings. */
    @Override
    public String toString() {
        String format = IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> "%-"
                        + rows.stream()
                                .mapToInt(row -> row.get(column).length())
                                .max()
                                .orElseThrow() + "s")
                .collect(Collectors.joining("  "));
        return rows.size() == 1
                ? ""
                : rows.stream()
                        .map(row -> format.formatted(row.toArray()).stripTrailing() + "\n")
                        .collect(Collectors.joining());
    }
}
