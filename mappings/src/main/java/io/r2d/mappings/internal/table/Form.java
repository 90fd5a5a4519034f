package io.r2d.mappings.internal.table;

import java.util.Arrays;

/** What an attribute's value must look like. */
public enum Form {
    TEXT(1, Integer.MAX_VALUE),
    OCTETS(1, Integer.MAX_VALUE),
    NUMBER(4, 4),
    IPV4(4, 4),
    IPV6(16, 16),
    INTERFACE(8, 8),
    PREFIX(2, 18);

    private final int least;
    private final int most;

    Form(int least, int most) {
        this.least = least;
        this.most = most;
    }

    public boolean fits(byte[] value) {
        return value.length >= least && value.length <= most;
    }

    /** These AVPs are bare addresses, but some servers send them as the Address type, with the family first. */
    public byte[] withoutFamily(byte[] value) {
        int family = this == IPV4 ? 1 : this == IPV6 ? 2 : 0;
        boolean prefixed = family != 0 && value.length == least + 2 && value[0] == 0 && value[1] == family;
        return prefixed ? Arrays.copyOfRange(value, 2, value.length) : value;
    }
}
