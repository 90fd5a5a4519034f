package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Form;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** AVPs becoming attributes by the table, in the order that they come: for a reply to a NAS, or a request to a server. */
final class AvpMapping {
    private final Engine engine;
    private final Column column;
    private final Charset charset;
    private final List<Attribute> attributes;
    private final List<Note> notes;
    private final Codes seen = new Codes();
    private final List<byte[]> filterRules = new ArrayList<>();
    private final List<List<Avp>> tunnels = new ArrayList<>();
    private final List<Avp> ungroupedTunnel = new ArrayList<>();

    /** Adds to the two lists. */
    AvpMapping(Engine engine, Column column, Charset charset, List<Attribute> attributes, List<Note> notes) {
        this.engine = engine;
        this.column = column;
        this.charset = charset;
        this.attributes = attributes;
        this.notes = notes;
    }

    void add(Avp avp) {
        if (avp.vendor() != 0) {
            vendor(avp);
        } else if (avp.isRadiusAttribute()) {
            inherited(avp, engine.table().row(avp.code()));
        } else {
            diameterOnly(avp);
        }
    }

    /** Adds what is made of several AVPs: tunnels and filter rules. */
    void finish() {
        if (!ungroupedTunnel.isEmpty()) {
            tunnels.add(ungroupedTunnel);
        }
        if (!tunnels.isEmpty()) {
            attributes.addAll(engine.tunnels().toAttributes(tunnels, charset, notes));
        }
        List<Attribute> rules = filterRules.isEmpty() ? List.of() : FilterRuleMapping.attributes(filterRules, charset);
        if (rules == null) {
            notes.add(new Note(Reason.LOST_RESTRICTION, KnownAvp.NAS_FILTER_RULE.toString()));
        } else {
            attributes.addAll(rules);
        }
    }

    /** A reject or a challenge grants nothing, so there the M bit is no reason to refuse. */
    void cannotCarry(Avp avp, Reason reason, String name) {
        boolean binding = column != Column.REJECT && column != Column.CHALLENGE;
        notes.add(new Note(avp.mandatory() && binding ? Reason.MANDATORY_AVP : reason, name));
    }

    private void inherited(Avp avp, Row row) {
        byte[] value = avp.value();
        if (row.treatment() == Treatment.VENDOR || row.treatment() == Treatment.EXTENDED) {
            cannotCarry(avp, Reason.NO_COUNTERPART, row.name());
        } else if (value.length == 0 && (row.form() == Form.TEXT || row.form() == Form.OCTETS)) {
            notes.add(new Note(Reason.EMPTY, row.name()));
        } else if (!row.in(column).allowed()) {
            // Servers echo the name in every answer; that is not worth a note.
            if (row.code() != Types.USER_NAME) {
                notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
            }
        } else {
            switch (row.treatment()) {
                case LOCAL, EAP, CHAP, RECORD_TYPE, COUNTER, CAUSE ->
                    notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
                case TUNNEL -> ungroupedTunnel.add(avp);
                case FILTER_RULE -> filterRules.add(value);
                case MESSAGE -> message(value, row);
                default -> copy(avp, row);
            }
        }
    }

    private void copy(Avp avp, Row row) {
        byte[] value = row.form() == Form.TEXT
                ? TextMapping.toRadius(avp.value(), charset)
                : row.form().withoutFamily(avp.value());
        if (value == null) {
            lose(avp, row, Reason.NO_COUNTERPART);
        } else if (!row.form().fits(value)) {
            lose(avp, row, Reason.WRONG_SIZE);
        } else if (value.length > Attribute.MAX_VALUE) {
            lose(avp, row, Reason.TOO_LONG);
        } else if (seen.has(row.code()) && !row.in(column).repeats()) {
            boolean differs = restricts(row) && !attributes.contains(Attribute.of(row.code(), value));
            notes.add(new Note(differs ? Reason.LOST_RESTRICTION : Reason.REPEATED, row.name()));
        } else {
            seen.add(row.code());
            attributes.add(
                    Attribute.of(row.code(), row.treatment() == Treatment.TIME ? TimeMapping.toRadius(value) : value));
        }
    }

    private void lose(Avp avp, Row row, Reason reason) {
        if (restricts(row)) {
            notes.add(new Note(Reason.LOST_RESTRICTION, row.name()));
        } else {
            cannotCarry(avp, reason, row.name());
        }
    }

    private boolean restricts(Row row) {
        return row.treatment() == Treatment.RESTRICTION && column == Column.ACCEPT;
    }

    private void message(byte[] text, Row row) {
        if (TextMapping.toRadius(text, charset) == null) {
            notes.add(new Note(Reason.REPLACED, row.name()));
        }
        TextMapping.split(text, charset).forEach(piece -> attributes.add(Attribute.of(row.code(), piece)));
    }

    /** RFC 4005 section 9.6.1. RFC 2865 allows no Vendor-Specific in a reject, but RFC 2548 puts MS-CHAP-Error there. */
    private void vendor(Avp avp) {
        Attribute attribute = Attribute.ofVendor(avp.vendor(), avp.code(), avp.value());
        String name = engine.nameOf(avp);
        boolean chapError = avp.vendor() == Types.MICROSOFT && avp.code() == Types.MS_CHAP_ERROR;
        if (avp.value().length == 0 && engine.dictionary().find(avp.vendor(), avp.code()) != null) {
            notes.add(new Note(Reason.EMPTY, name));
        } else if (avp.value().length == 0) {
            // An unknown AVP may say all it has to say by being there.
            cannotCarry(avp, Reason.EMPTY, name);
        } else if ((column == Column.REJECT && !chapError)
                || (EapMapping.isKey(avp.vendor(), avp.code()) && column != Column.ACCEPT)) {
            notes.add(new Note(Reason.NOT_ALLOWED, name));
        } else if (engine.packing().wireLength(attribute) < 0) {
            boolean codeFits = engine.packing().wireLength(attribute.withValue(new byte[1])) >= 0;
            cannotCarry(avp, codeFits ? Reason.TOO_LONG : Reason.NO_COUNTERPART, name);
        } else {
            attributes.add(attribute);
        }
    }

    private void diameterOnly(Avp avp) {
        KnownAvp known = avp.known();
        if (known == null || (known == KnownAvp.QOS_FILTER_RULE && !column.isRequest())) {
            cannotCarry(avp, Reason.NO_COUNTERPART, engine.nameOf(avp));
        } else if (known != KnownAvp.TUNNELING && known != KnownAvp.NAS_FILTER_RULE) {
            // The others are Diameter's own business, or are read where they matter.
            return;
        } else if (column == Column.REJECT || column == Column.CHALLENGE) {
            notes.add(new Note(Reason.NOT_ALLOWED, avp.toString()));
        } else if (avp.value().length == 0) {
            notes.add(new Note(Reason.EMPTY, avp.toString()));
        } else if (known == KnownAvp.NAS_FILTER_RULE) {
            filterRules.add(avp.value());
        } else {
            List<Avp> members = avp.members();
            if (members == null) {
                notes.add(new Note(Reason.LOST_RESTRICTION, avp.toString()));
            } else {
                tunnels.add(members);
            }
        }
    }
}
