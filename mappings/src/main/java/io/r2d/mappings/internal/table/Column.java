package io.r2d.mappings.internal.table;

/** The kinds of message that the table has a column for. */
public enum Column {
    AAR,
    DER,
    ACR,
    ACCEPT,
    REJECT,
    CHALLENGE;

    public boolean isRequest() {
        return isLogin() || this == ACR;
    }

    public boolean isLogin() {
        return this == AAR || this == DER;
    }
}
