package io.r2d.radius.internal.packet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Numbers in network order, for the paths that every request takes. A ByteBuffer would cost an object each time. */
public final class BigEndian {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private BigEndian() {}

    public static byte[] of(int number) {
        byte[] bytes = new byte[Integer.BYTES];
        putInt(bytes, 0, number);
        return bytes;
    }

    public static int intAt(byte[] bytes, int at) {
        return (int) INT.get(bytes, at);
    }

    public static long longAt(byte[] bytes, int at) {
        return (long) LONG.get(bytes, at);
    }

    public static void putInt(byte[] bytes, int at, int number) {
        INT.set(bytes, at, number);
    }

    public static void putLong(byte[] bytes, int at, long number) {
        LONG.set(bytes, at, number);
    }
}
