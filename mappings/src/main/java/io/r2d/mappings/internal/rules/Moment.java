package io.r2d.mappings.internal.rules;

import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Row;
import org.jspecify.annotations.Nullable;

/** The kinds of message that a rule can be for. */
public enum Moment {
    AUTH(Column.AAR),
    ACCT(Column.ACR),
    TERMINATE(null),
    ACCEPT(Column.ACCEPT),
    CHALLENGE(Column.CHALLENGE),
    REJECT(Column.REJECT);

    private final @Nullable Column column;

    Moment(@Nullable Column column) {
        this.column = column;
    }

    /** An STR has no column. */
    static Moment of(@Nullable Column column) {
        if (column == null) {
            return TERMINATE;
        }
        return switch (column) {
            case AAR, DER -> AUTH;
            case ACR -> ACCT;
            case ACCEPT -> ACCEPT;
            case CHALLENGE -> CHALLENGE;
            case REJECT -> REJECT;
        };
    }

    public boolean isRequest() {
        return column == null || column.isRequest();
    }

    /** Whether a rule that fails here rejects the login. Elsewhere nothing is granted, and a record must not be lost. */
    boolean isBinding() {
        return this == AUTH || this == ACCEPT;
    }

    boolean allows(Row row) {
        return column == null || row.in(column).allowed();
    }
}
