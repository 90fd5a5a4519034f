package io.r2d.gateway.internal.session;

import io.r2d.mappings.internal.RecordType;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;

/**
 * An Accounting-Request, reduced to what decides its session and number.
 *
 * @param fingerprint of all that stays the same when the NAS sends the record again
 * @param sessionTime -1 if the record has none
 * @param id Acct-Session-Id, or empty
 * @param arrived in seconds, by the clock of the store
 */
record Entry(
        RecordType type, boolean onOrOff, String id, long fingerprint, long delay, long sessionTime, long arrived) {
    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    static Entry of(Packet request, long arrived) {
        long fingerprint = 0;
        for (Attribute attribute : request.attributes()) {
            if (!attribute.is(Types.ACCT_DELAY_TIME)
                    && !attribute.is(Types.MESSAGE_AUTHENTICATOR)
                    && !attribute.is(Types.PROXY_STATE)) {
                // A sum, because a NAS or proxy that builds the packet anew may order it differently.
                fingerprint += hash(attribute);
            }
        }
        return new Entry(
                RecordType.of(request),
                RecordType.isOnOrOff(request),
                Nas.part(request, Types.ACCT_SESSION_ID),
                fingerprint,
                request.number(Types.ACCT_DELAY_TIME),
                request.number(Types.ACCT_SESSION_TIME),
                arrived);
    }

    /** FNV-1a, and then a mix without which changes in the last bytes of two counters could cancel in the sum. */
    private static long hash(Attribute attribute) {
        long hash = (FNV_OFFSET ^ ((long) attribute.vendor() << 32 | attribute.type())) * FNV_PRIME;
        for (byte b : attribute.value()) {
            hash = (hash ^ (b & 0xff)) * FNV_PRIME;
        }
        hash = (hash ^ hash >>> 32) * 0xff51afd7ed558ccdL;
        return hash ^ hash >>> 29;
    }
}
