package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.table.AttributeTable;
import io.r2d.mappings.internal.table.Form;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** RFC 2868's tagged attributes to and from RFC 4005's Tunneling groups. */
final class TunnelMapping {
    /** Tunnel-Type, Tunnel-Medium-Type and the two endpoints, which the group's grammar demands. */
    private static final List<Integer> REQUIRED = List.of(64, 65, 66, 67);

    private final AttributeTable table;
    private final Packing packing;

    TunnelMapping(AttributeTable table, Packing packing) {
        this.table = table;
        this.packing = packing;
    }

    /** One group per tag; tag 0 and no tag are the same. */
    List<Avp> toGroups(List<Attribute> attributes, Charset charset, List<Note> notes) {
        Map<Integer, Map<Integer, Avp>> groups = new TreeMap<>();
        for (Attribute attribute : attributes) {
            Row row = table.row(attribute.type());
            byte[] value = attribute.value();
            boolean tagged = (value[0] & 0xff) <= Definition.MAX_TAG || isAlwaysTagged(row);
            int tag = tagged && (value[0] & 0xff) <= Definition.MAX_TAG ? value[0] : 0;
            byte[] bare = Arrays.copyOfRange(value, tagged && row.form() != Form.NUMBER ? 1 : 0, value.length);
            if (bare.length == 0) {
                notes.add(new Note(Reason.EMPTY, row.name()));
                continue;
            }
            if (row.form() == Form.NUMBER) {
                bare[0] = 0;
            } else if (row.form() == Form.TEXT) {
                bare = TextMapping.toDiameter(bare, charset, row.name(), notes);
            }
            Map<Integer, Avp> members = groups.computeIfAbsent(tag, key -> new TreeMap<>());
            if (members.putIfAbsent(row.code(), new Avp(0, row.code(), true, bare)) != null) {
                notes.add(new Note(Reason.REPEATED, row.name()));
            }
        }
        List<Avp> avps = new ArrayList<>();
        for (Map<Integer, Avp> members : groups.values()) {
            boolean complete = members.keySet().containsAll(REQUIRED);
            if (!complete) {
                notes.add(new Note(Reason.INCOMPLETE_TUNNEL, KnownAvp.TUNNELING.toString()));
            }
            avps.add(KnownAvp.TUNNELING.of(List.copyOf(members.values())).withMandatory(complete));
        }
        return avps;
    }

    /** Tags run from 1, but a lone group has none, which is what switches expect of a VLAN. */
    List<Attribute> toAttributes(List<List<Avp>> groups, Charset charset, List<Note> notes) {
        List<Attribute> attributes = new ArrayList<>();
        if (groups.size() > Definition.MAX_TAG) {
            notes.add(new Note(Reason.LOST_RESTRICTION, KnownAvp.TUNNELING.toString()));
            return attributes;
        }
        for (int i = 0; i < groups.size(); i++) {
            attributes.addAll(members(groups.get(i), groups.size() == 1 ? 0 : i + 1, charset, notes));
        }
        return attributes;
    }

    /** These AVPs with the tunnel attributes that stand alone in a group of their own, where rules look for them. */
    List<Avp> gathered(List<Avp> avps) {
        List<Avp> rest = new ArrayList<>(avps.size());
        List<Avp> alone = new ArrayList<>();
        avps.forEach(avp -> (table.treatmentOf(avp) == Treatment.TUNNEL ? alone : rest).add(avp));
        if (!alone.isEmpty()) {
            rest.add(KnownAvp.TUNNELING.of(alone));
        }
        return rest;
    }

    private Collection<Attribute> members(List<Avp> group, int tag, Charset charset, List<Note> notes) {
        Map<Integer, Attribute> members = new LinkedHashMap<>();
        for (Avp member : group) {
            Row row = member.isRadiusAttribute() ? table.row(member.code()) : null;
            if (row == null || row.treatment() != Treatment.TUNNEL) {
                notes.add(
                        new Note(member.mandatory() ? Reason.MANDATORY_AVP : Reason.NO_COUNTERPART, member.toString()));
            } else if (member.value().length == 0 && row.form() != Form.NUMBER) {
                notes.add(new Note(Reason.EMPTY, row.name()));
            } else {
                byte[] value = row.form() == Form.TEXT ? TextMapping.toRadius(member.value(), charset) : member.value();
                Attribute attribute = value == null ? null : tag(row, value, tag);
                if (attribute == null || packing.wireLength(attribute) < 0) {
                    notes.add(new Note(Reason.LOST_RESTRICTION, row.name()));
                    continue;
                }
                // Of two values under one tag the NAS would pick one, such as the wrong VLAN.
                Attribute earlier = members.putIfAbsent(row.code(), attribute);
                if (earlier != null) {
                    notes.add(new Note(
                            earlier.equals(attribute) ? Reason.REPEATED : Reason.LOST_RESTRICTION, row.name()));
                }
            }
        }
        return members.values();
    }

    private static @Nullable Attribute tag(Row row, byte[] value, int tag) {
        boolean number = row.form() == Form.NUMBER;
        if (number && (value.length != 4 || value[0] != 0)) {
            return null;
        }
        if (tag == 0 && !isAlwaysTagged(row) && (value[0] & 0xff) > Definition.MAX_TAG) {
            return Attribute.of(row.code(), value);
        }
        int replaced = number ? 1 : 0;
        ByteBuffer tagged = ByteBuffer.allocate(1 + value.length - replaced);
        tagged.put((byte) tag).put(value, replaced, value.length - replaced);
        return Attribute.of(row.code(), tagged.array());
    }

    private static boolean isAlwaysTagged(Row row) {
        return row.form() == Form.NUMBER || row.code() == Types.TUNNEL_PASSWORD;
    }
}
