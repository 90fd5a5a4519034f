package io.r2d.gateway.internal.session;

import static io.r2d.radius.internal.packet.BigEndian.intAt;
import static io.r2d.radius.internal.packet.BigEndian.putInt;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.radius.internal.packet.Attribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What no two sessions share, packed into one array that never changes: Session-Id, user, the server's Class values,
 * each behind its length, and the {@link Identification}. In front stands where the last three begin. As objects they
 * would be eight for the collector to copy.
 */
final class Dossier {
    private static final int USER = 0;
    private static final int CLASSES = 4;
    private static final int IDENTIFICATION = 8;
    private static final int ID = 12;

    private Dossier() {}

    static byte[] of(String id, String user) {
        byte[] idBytes = id.getBytes(UTF_8);
        byte[] userBytes = user.getBytes(UTF_8);
        byte[] packed = new byte[ID + idBytes.length + userBytes.length];
        System.arraycopy(idBytes, 0, packed, ID, idBytes.length);
        System.arraycopy(userBytes, 0, packed, ID + idBytes.length, userBytes.length);
        putInt(packed, USER, ID + idBytes.length);
        putInt(packed, CLASSES, packed.length);
        putInt(packed, IDENTIFICATION, packed.length);
        return packed;
    }

    static String id(byte[] packed) {
        return text(packed, ID, intAt(packed, USER));
    }

    static String user(byte[] packed) {
        return text(packed, intAt(packed, USER), intAt(packed, CLASSES));
    }

    static List<byte[]> classes(byte[] packed) {
        List<byte[]> classes = new ArrayList<>(2);
        for (int at = intAt(packed, CLASSES); at < intAt(packed, IDENTIFICATION); ) {
            int start = at + Integer.BYTES;
            at = start + intAt(packed, at);
            classes.add(Arrays.copyOfRange(packed, start, at));
        }
        return classes;
    }

    static byte[] identification(byte[] packed) {
        return Arrays.copyOfRange(packed, intAt(packed, IDENTIFICATION), packed.length);
    }

    static byte[] withUser(byte[] packed, String user) {
        return withIdentification(withClasses(of(id(packed), user), classes(packed)), identification(packed));
    }

    static byte[] withClasses(byte[] packed, List<byte[]> classes) {
        int at = intAt(packed, CLASSES);
        int rest = packed.length - intAt(packed, IDENTIFICATION);
        int length = at + rest;
        for (byte[] value : classes) {
            length += Integer.BYTES + value.length;
        }
        byte[] changed = Arrays.copyOf(packed, length);
        for (byte[] value : classes) {
            putInt(changed, at, value.length);
            System.arraycopy(value, 0, changed, at + Integer.BYTES, value.length);
            at += Integer.BYTES + value.length;
        }
        putInt(changed, IDENTIFICATION, at);
        System.arraycopy(packed, packed.length - rest, changed, at, rest);
        return changed;
    }

    static byte[] withIdentification(byte[] packed, byte[] identification) {
        int at = intAt(packed, IDENTIFICATION);
        byte[] changed = Arrays.copyOf(packed, at + identification.length);
        System.arraycopy(identification, 0, changed, at, identification.length);
        return changed;
    }

    /** The same array, if the attributes tell nothing new. */
    static byte[] identifiedBy(byte[] packed, List<Attribute> newer) {
        return Identification.merge(newer, packed, intAt(packed, IDENTIFICATION));
    }

    private static String text(byte[] packed, int from, int to) {
        return new String(packed, from, to - from, UTF_8);
    }
}
