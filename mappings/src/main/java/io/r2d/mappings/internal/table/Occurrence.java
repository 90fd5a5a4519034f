package io.r2d.mappings.internal.table;

/** How an attribute may appear in one kind of message. */
public record Occurrence(boolean allowed, boolean repeats, boolean mandatory, boolean mandatoryInAaa) {
    static Occurrence parse(String cell) {
        if (!cell.matches("-|[1*][MA]?")) {
            throw new IllegalArgumentException("not a cell of the attribute table: " + cell);
        }
        return new Occurrence(!cell.equals("-"), cell.startsWith("*"), cell.endsWith("M"), cell.endsWith("A"));
    }

    /** As the table writes it. */
    public String cell() {
        return (!allowed ? "-" : repeats ? "*" : "1") + (mandatory ? "M" : mandatoryInAaa ? "A" : "");
    }
}
