package io.r2d.mappings.internal.table;

import java.util.Map;
import java.util.Objects;

/** One attribute's line in the table. */
public record Row(int code, String name, Form form, Map<Column, Occurrence> columns, Treatment treatment) {
    public Occurrence in(Column column) {
        return Objects.requireNonNull(columns.get(column));
    }
}
