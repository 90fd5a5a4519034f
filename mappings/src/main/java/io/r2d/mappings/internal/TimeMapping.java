package io.r2d.mappings.internal;

import io.r2d.radius.internal.packet.Attribute;
import java.nio.ByteBuffer;

/** RADIUS counts seconds from 1970 and Diameter from 1900. Both wrap at 32 bits, which carries them past 2036. */
public final class TimeMapping {
    private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

    private TimeMapping() {}

    public static byte[] toDiameter(byte[] time) {
        return shift(time, SECONDS_FROM_1900_TO_1970);
    }

    public static byte[] toRadius(byte[] time) {
        return shift(time, -SECONDS_FROM_1900_TO_1970);
    }

    private static byte[] shift(byte[] time, long seconds) {
        return Attribute.of(0, ByteBuffer.wrap(time).getInt() + seconds).value();
    }
}
