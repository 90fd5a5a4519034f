package io.r2d.mappings.internal.table;

/** What is done with an attribute. The descriptions appear in the documented table. */
public enum Treatment {
    COPY("copied"),
    RESTRICTION("copied; an Access-Accept that cannot carry it becomes a reject"),
    PASSWORD("copied in clear; a second credential rejects the login"),
    CHAP("becomes CHAP-Auth (402), with CHAP-Challenge"),
    EAP("joined into EAP-Payload (462), and split again"),
    KEY_NAME("the request for it becomes an empty AVP; the name is copied"),
    MESSAGE("copied; a long one is split; never sent beside EAP"),
    STATE("ours stays on the RADIUS side and the server's on the Diameter side"),
    CLASS("copied; ours is added last, and removed again"),
    LIFETIME("from Session-Timeout, Authorization-Lifetime (291) or Multi-Round-Time-Out (272)"),
    TUNNEL("member of Tunneling (401), one group per tag"),
    FILTER_RULE("one NAS-Filter-Rule (400) per rule"),
    TIME("Unix seconds become Diameter Time"),
    VENDOR("one vendor AVP per sub-attribute"),
    RECORD_TYPE("becomes Accounting-Record-Type (480)"),
    COUNTER("becomes a 64-bit counter (363 to 366)"),
    CAUSE("plus 10, becomes Termination-Cause (295)"),
    LOCAL("made or used by the gateway; never in Diameter"),
    EXTENDED("left out");

    private final String description;

    Treatment(String description) {
        this.description = description;
    }

    /** Whether an accept without such an attribute would grant more than was meant. */
    public boolean restricts() {
        return this == RESTRICTION || this == LIFETIME || this == TUNNEL || this == FILTER_RULE;
    }

    public String description() {
        return description;
    }
}
