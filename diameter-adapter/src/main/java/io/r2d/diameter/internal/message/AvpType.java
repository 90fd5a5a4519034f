package io.r2d.diameter.internal.message;

/** The data formats of RFC 6733 sections 4.2 and 4.3 that known and declared AVPs use. */
public enum AvpType {
    OCTETS(0),
    TEXT(0),
    INTEGER32(4),
    INTEGER64(8),
    UNSIGNED32(4),
    UNSIGNED64(8),
    TIME(4),
    ADDRESS(0),
    GROUPED(0);

    private final int size;

    AvpType(int size) {
        this.size = size;
    }

    /** The size of every value, or 0 if it varies. */
    public int size() {
        return size;
    }
}
