package io.r2d.mappings.internal.sim;

/** One thing that the attributes of RFC 7458 can say. The serial id is none, so that nothing can ever hold it. */
public enum Fact {
    APN("APN", false),
    PDN_REQUEST("PDN-Request", false),
    PDN_TYPE("PDN-Type", false),
    CONNECTIVITY("Connectivity", false),
    HANDOVER("Handover", false),
    HANDOVER_FROM("Handover-From", false),
    GUTI("GUTI", true),
    RNC_ID("RNC-Id", true),
    P_TMSI("P-TMSI", true);

    private final String title;
    private final boolean personal;

    Fact(String title, boolean personal) {
        this.title = title;
        this.personal = personal;
    }

    /** Whether its value tells of one handset, and so is unfit for a label. */
    public boolean isPersonal() {
        return personal;
    }

    @Override
    public String toString() {
        return title;
    }
}
