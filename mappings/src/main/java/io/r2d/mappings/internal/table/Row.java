package io.r2d.mappings.internal.table;

/**
 * One attribute's line in the table.
 *
 * @param columns in the order of {@link Column}; every attribute of every request looks here, so it is no map
 */
public record Row(int code, String name, Form form, Occurrence[] columns, Treatment treatment) {
    @SuppressWarnings("EnumOrdinal")
    public Occurrence in(Column column) {
        return columns[column.ordinal()];
    }
}
