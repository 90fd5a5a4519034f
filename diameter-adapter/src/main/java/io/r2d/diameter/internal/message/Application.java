package io.r2d.diameter.internal.message;

/** Application identifiers. */
public final class Application {
    public static final int COMMON = 0;
    public static final int NASREQ = 1;
    public static final int ACCOUNTING = 3;
    public static final int EAP = 5;
    /** 3GPP STa and SWa. */
    public static final int STA = 16_777_250;

    public static final int RELAY = 0xffffffff;

    private static final int THREE_GPP = 10_415;

    private Application() {}

    /** The vendor that defines an application, or 0 for the IETF. */
    public static int vendorOf(int application) {
        return application == STA ? THREE_GPP : 0;
    }
}
