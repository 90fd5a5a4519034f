package io.r2d.diameter.internal.message;

/** Application identifiers. */
public final class Application {
    public static final int COMMON = 0;
    public static final int NASREQ = 1;
    public static final int ACCOUNTING = 3;
    public static final int EAP = 5;
    public static final int RELAY = 0xffffffff;

    private Application() {}
}
