package io.r2d.mappings.internal.sim;

import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Note.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the attributes of RFC 7458 from one EAP-SIM, EAP-AKA or EAP-AKA' packet. What it cannot read, it notes. */
public final class SimReader {
    /** The bytes before the first attribute. */
    public static final int HEADER = 8;

    private static final int REQUEST = 1;
    private static final int RESPONSE = 2;

    private static final int WORD = 4;
    private static final int VIRTUAL_NETWORK_ID = 145;
    private static final int VIRTUAL_NETWORK_REQ = 146;
    private static final int CONNECTIVITY_TYPE = 147;
    private static final int HANDOVER_INDICATION = 148;
    private static final int HANDOVER_SESSION_ID = 149;
    private static final int MN_SERIAL_ID = 150;
    private static final int SESSION_ID_LENGTH = 10;
    private static final int UTRAN = 1;

    /** The first byte of a GUTI that is written as an EPS mobile identity; no MCC begins so. */
    private static final byte GUTI_MARK = (byte) 0xf6;

    /** TS 23.003 section 9.1. */
    private static final Pattern APN = Pattern.compile("(?=.{1,100}$)[\\w-]+(\\.[\\w-]+)*");

    private static final List<String> NAMES = List.of(
            "AT_VIRTUAL_NETWORK_ID",
            "AT_VIRTUAL_NETWORK_REQ",
            "AT_CONNECTIVITY_TYPE",
            "AT_HANDOVER_INDICATION",
            "AT_HANDOVER_SESSION_ID",
            "AT_MN_SERIAL_ID");

    private final Map<Fact, String> facts = new EnumMap<>(Fact.class);
    private final List<Note> notes;

    private SimReader(List<Note> notes) {
        this.notes = notes;
    }

    /** Whether the bytes begin a packet of type 18, 23 or 50. This is all that other traffic pays. */
    public static boolean isSim(byte[] eap) {
        return eap.length >= HEADER && (eap[4] == 18 || eap[4] == 23 || eap[4] == 50);
    }

    /** What the handset says. Only a response counts, so that it cannot put words in the network's mouth. */
    public static Facts fromHandset(byte[] eap, List<Note> notes) {
        return isSim(eap) && eap[0] == RESPONSE ? new Facts(new SimReader(notes).read(eap), Map.of()) : Facts.NONE;
    }

    public static Facts fromNetwork(byte[] eap, List<Note> notes) {
        return isSim(eap) && eap[0] == REQUEST ? new Facts(Map.of(), new SimReader(notes).read(eap)) : Facts.NONE;
    }

    private Map<Fact, String> read(byte[] eap) {
        int end = Math.min(eap.length, (eap[2] & 0xff) << 8 | (eap[3] & 0xff));
        BitSet seen = new BitSet();
        int at = HEADER;
        while (at < end) {
            int type = eap[at] & 0xff;
            int length = at + 1 < end ? (eap[at + 1] & 0xff) * WORD : 0;
            boolean ours = type >= VIRTUAL_NETWORK_ID && type <= MN_SERIAL_ID;
            if (length == 0 || at + length > end) {
                notes.add(
                        new Note(Reason.UNREADABLE_EAP, ours ? NAMES.get(type - VIRTUAL_NETWORK_ID) : "EAP attribute"));
                break;
            }
            if (type == MN_SERIAL_ID) {
                // The network asks for it with an empty one.
                if (length > WORD && eap[0] == RESPONSE) {
                    notes.add(new Note(Reason.SERIAL_IN_CLEAR, NAMES.get(type - VIRTUAL_NETWORK_ID)));
                }
            } else if (ours && (seen.get(type) || !attribute(type, Arrays.copyOfRange(eap, at + 2, at + length)))) {
                notes.add(new Note(Reason.UNREADABLE_EAP, NAMES.get(type - VIRTUAL_NETWORK_ID)));
            }
            seen.set(type);
            at += length;
        }
        return facts;
    }

    /** False if any of it is not understood. */
    private boolean attribute(int type, byte[] value) {
        return switch (type) {
            case VIRTUAL_NETWORK_ID -> apn(value);
            case VIRTUAL_NETWORK_REQ -> {
                boolean request = word(Fact.PDN_REQUEST, value[0] - 1, "single", "multiple");
                yield word(Fact.PDN_TYPE, value[1] - 1, "ipv4", "ipv6", "ipv4v6") && request;
            }
            case CONNECTIVITY_TYPE -> word(Fact.CONNECTIVITY, value[0] - 1, "nswo", "epc");
            case HANDOVER_INDICATION -> word(Fact.HANDOVER, value[0], "no", "yes");
            case HANDOVER_SESSION_ID -> word(Fact.HANDOVER_FROM, value[0] - 1, "utran", "e-utran") && session(value);
            default -> false;
        };
    }

    private boolean word(Fact fact, int index, String... words) {
        boolean known = index >= 0 && index < words.length;
        if (known) {
            facts.put(fact, words[index]);
        }
        return known;
    }

    /** Length-prefixed labels, or dotted text; either may have FreeRADIUS's two-byte length in front. */
    private boolean apn(byte[] value) {
        int start = value[0] == 0 ? 2 : 0;
        int end = value.length;
        while (end > start && value[end - 1] == 0) {
            end--;
        }
        if (start > 0 && (value[1] & 0xff) != end - start) {
            return false;
        }
        byte[] text = Arrays.copyOfRange(value, start, end);
        byte[] dotted = text.clone();
        int at = 0;
        while (at < text.length && text[at] > 0) {
            dotted[at] = '.';
            at += 1 + text[at];
        }
        String labels = at == text.length && at > 0 ? new String(dotted, 1, at - 1, StandardCharsets.ISO_8859_1) : "";
        String apn = APN.matcher(labels).matches() ? labels : new String(text, StandardCharsets.ISO_8859_1);
        if (!APN.matcher(apn).matches()) {
            return false;
        }
        facts.put(Fact.APN, apn);
        return true;
    }

    private boolean session(byte[] value) {
        int start = value.length > 2 && value[0] != UTRAN && value[2] == GUTI_MARK ? 3 : 2;
        String network = value.length < start + SESSION_ID_LENGTH ? "" : plmn(value, start);
        if (network.isEmpty()) {
            return false;
        }
        // Three bytes for the RNC, or for the MME's group and code; then four for the temporary identity.
        int node = ByteBuffer.wrap(value).getInt(start + 2) & 0xffffff;
        String temporary = HexFormat.of().formatHex(value, start + 6, start + SESSION_ID_LENGTH);
        if (value[0] == UTRAN) {
            facts.put(Fact.RNC_ID, network + "-" + node);
            facts.put(Fact.P_TMSI, temporary);
        } else {
            facts.put(Fact.GUTI, network + "-" + (node >> 8) + "-" + (node & 0xff) + "-" + temporary);
        }
        return true;
    }

    /** MCC and MNC from their swapped digits (TS 24.008 section 10.5.1.3); empty if they are not digits. */
    private static String plmn(byte[] value, int start) {
        String hex = HexFormat.of().formatHex(value, start, start + 3);
        String text = "" + hex.charAt(1) + hex.charAt(0) + hex.charAt(3) + '-' + hex.charAt(5) + hex.charAt(4)
                + (hex.charAt(2) == 'f' ? "" : hex.charAt(2));
        return text.matches("\\d+-\\d+") ? text : "";
    }
}
