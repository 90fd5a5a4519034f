package io.r2d.mappings.internal;

import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;

/** The values of Accounting-Record-Type (RFC 6733 section 9.8.1). */
public enum RecordType {
    EVENT(1),
    START(2),
    INTERIM(3),
    STOP(4);

    private static final int ACCOUNTING_ON = 7;
    private static final int ACCOUNTING_OFF = 8;
    private static final int FAILED = 15;

    private final int number;

    RecordType(int number) {
        this.number = number;
    }

    /** Whatever is not Start, Stop or Interim-Update is an event, so that no record is without a type. */
    public static RecordType of(Packet request) {
        long status = request.number(Types.ACCT_STATUS_TYPE);
        return status == 1 ? START : status == 2 ? STOP : status == 3 ? INTERIM : EVENT;
    }

    /** The Acct-Status-Type for a record type. An event is a session that failed to start (RFC 4005 section 2.1). */
    static int statusOf(long recordType) {
        return recordType == START.number
                ? 1
                : recordType == STOP.number ? 2 : recordType == INTERIM.number ? 3 : FAILED;
    }

    /** Whether the record says that the NAS has just started, or is about to stop. */
    public static boolean isOnOrOff(Packet request) {
        long status = request.number(Types.ACCT_STATUS_TYPE);
        return status == ACCOUNTING_ON || status == ACCOUNTING_OFF;
    }

    public int number() {
        return number;
    }
}
