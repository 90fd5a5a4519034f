package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Form;
import io.r2d.mappings.internal.table.Occurrence;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Attributes becoming AVPs by the table, in the order that they came: those of a NAS's request, or a server's reply. */
final class AttributeMapping {
    static final int CHAP_WITH_MD5 = 5;
    static final int MS_ACCT_AUTH_TYPE = 23;

    private static final int CHAP_PASSWORD_LENGTH = 17;

    private static final int MS_CHAP_RESPONSE = 1;

    private static final int MS_CHAP2_RESPONSE = 25;

    /** RFC 4005 section 8.7. A strict server refuses any other value if M is set. */
    private static final Set<Long> AUTH_METHODS = Set.of(1L, 2L, 3L, 4L, 5L, 7L);

    private final Engine engine;
    private final Packet packet;
    private final Context context;
    private final Column column;
    private final List<Avp> avps;
    private final List<Note> notes = new ArrayList<>();
    private final Codes seen = new Codes();
    private final List<Attribute> tunnels = new ArrayList<>();
    private final List<byte[]> classes = new ArrayList<>();
    private int credential;

    /** Adds to {@code avps}. */
    AttributeMapping(Engine engine, Packet packet, Context context, Column column, List<Avp> avps) {
        this.engine = engine;
        this.packet = packet;
        this.context = context;
        this.column = column;
        this.avps = avps;
    }

    List<Note> run() {
        byte[] serverState = context.serverState();
        if (serverState != null) {
            seen.add(Types.STATE);
            add(engine.table().row(Types.STATE), serverState);
        }

        for (Attribute attribute : context.rules().lift(column, packet.attributes(), avps, notes)) {
            if (attribute.vendor() != 0) {
                vendor(attribute);
            } else {
                standard(attribute, engine.table().row(attribute.type()));
            }
        }
        if (!seen.has(Types.USER_NAME)) {
            supplyUser();
        }
        if (column == Column.AAR && credential == 0 && mayHaveLostMsChap()) {
            notes.add(new Note(
                    Reason.DAMAGED_CREDENTIAL,
                    engine.table().row(Types.VENDOR_SPECIFIC).name()));
        }
        addClasses();
        if (!tunnels.isEmpty()) {
            avps.addAll(engine.tunnels().toGroups(tunnels, context.charset(), notes));
        }

        return notes;
    }

    private void standard(Attribute attribute, Row row) {
        byte[] value = attribute.value();
        Treatment treatment = row.treatment();
        if (treatment == Treatment.LOCAL || isOurState(value, treatment)) {
            return;
        }
        if (column.isLogin() && isCredential(attribute, treatment)) {
            credential(attribute, row);
            return;
        }
        boolean first = !seen.has(row.code());
        Reason reason = objection(attribute, row, first);
        if (reason != null) {
            leaveOut(attribute, reason, row.name());
            return;
        }
        seen.add(row.code());
        switch (treatment) {
            case CLASS -> classes.add(value);
            case TUNNEL -> tunnels.add(attribute);
            case TIME -> add(row, TimeMapping.toDiameter(value));
            case KEY_NAME -> add(row, column.isRequest() ? new byte[0] : value);
            case EAP -> notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
            case FILTER_RULE -> filterRules(row, first);
            case COUNTER -> counter(row.code());
            case CAUSE -> cause(attribute.number(), row);
            case RECORD_TYPE -> {}
            default -> add(row, row.form() == Form.TEXT ? text(value, row) : value);
        }
    }

    private void leaveOut(Attribute attribute, Reason reason, String name) {
        notes.add(new Note(reason, name));
        if (reason == Reason.WRONG_SIZE || reason == Reason.UNPARSABLE) {
            context.rules().damaged(column, attribute, notes);
        }
    }

    private @Nullable Reason objection(Attribute attribute, Row row, boolean first) {
        byte[] value = attribute.value();
        Occurrence occurrence = row.in(column);
        if (row.treatment() == Treatment.EXTENDED || row.code() == 0) {
            return Reason.NO_COUNTERPART;
        }
        if (!occurrence.allowed()) {
            return Reason.NOT_ALLOWED;
        }
        if (!first && !occurrence.repeats()) {
            return Reason.REPEATED;
        }
        if (row.treatment() == Treatment.KEY_NAME && column.isRequest()) {
            return EapMapping.asksForKeyName(value) ? null : Reason.WRONG_SIZE;
        }
        if (value.length == 0) {
            return Reason.EMPTY;
        }
        boolean unparsed = attribute.opaque() || row.treatment() == Treatment.VENDOR;
        return unparsed ? Reason.UNPARSABLE : row.form().fits(value) ? null : Reason.WRONG_SIZE;
    }

    private boolean isOurState(byte[] value, Treatment treatment) {
        return treatment == Treatment.STATE && column.isRequest() && Token.parseState(value) != null;
    }

    private static boolean isCredential(Attribute attribute, Treatment treatment) {
        if (treatment == Treatment.PASSWORD || treatment == Treatment.CHAP) {
            // An empty attribute is absent, but an empty password that was properly hidden is a password.
            return attribute.value().length > 0 || (attribute.is(Types.USER_PASSWORD) && !attribute.opaque());
        }
        return treatment == Treatment.EAP;
    }

    /** A credential is never merely left out: that would turn the login into one by name alone. */
    private void credential(Attribute attribute, Row row) {
        byte[] value = attribute.value();
        int earlier = credential;
        credential = row.code();
        if (earlier != 0) {
            if (earlier != Types.EAP_MESSAGE || row.treatment() != Treatment.EAP) {
                notes.add(new Note(Reason.TWO_CREDENTIALS, row.name()));
            }
        } else if (attribute.opaque() || (row.treatment() == Treatment.CHAP && value.length != CHAP_PASSWORD_LENGTH)) {
            notes.add(new Note(Reason.DAMAGED_CREDENTIAL, row.name()));
        } else if (row.treatment() == Treatment.EAP) {
            avps.add(KnownAvp.EAP_PAYLOAD.of(packet.joined(Types.EAP_MESSAGE)));
        } else if (row.treatment() == Treatment.CHAP) {
            avps.add(KnownAvp.CHAP_AUTH.of(List.of(
                    KnownAvp.CHAP_ALGORITHM.of(CHAP_WITH_MD5),
                    KnownAvp.CHAP_IDENT.of(new byte[] {value[0]}),
                    KnownAvp.CHAP_RESPONSE.of(Arrays.copyOfRange(value, 1, value.length)))));
            if (packet.first(Types.CHAP_CHALLENGE) == null) {
                add(engine.table().row(Types.CHAP_CHALLENGE), packet.authenticator());
            }
        } else {
            add(row, value);
        }
    }

    /** Whether a Microsoft attribute could not be parsed, and no other holds an MS-CHAP response. */
    private boolean mayHaveLostMsChap() {
        boolean damaged = false;
        for (Attribute attribute : packet.attributes()) {
            if (attribute.vendor() == Types.MICROSOFT
                    && attribute.value().length > 0
                    && (attribute.type() == MS_CHAP_RESPONSE || attribute.type() == MS_CHAP2_RESPONSE)) {
                return false;
            }
            damaged |= attribute.is(Types.VENDOR_SPECIFIC)
                    && attribute.value().length >= Integer.BYTES
                    && ByteBuffer.wrap(attribute.value()).getInt() == Types.MICROSOFT;
        }
        return damaged;
    }

    /** RFC 4005 section 9.6.2, but for the two Microsoft attributes that have a standard AVP. */
    private void vendor(Attribute attribute) {
        boolean microsoftRecord =
                column == Column.ACR && attribute.vendor() == Types.MICROSOFT && attribute.number() >= 0;
        Definition definition = engine.dictionary().find(attribute.vendor(), attribute.type());
        // An Accounting-Request has no random authenticator, so what it hides cannot be trusted to come out right.
        boolean hiddenInRecord = column == Column.ACR && definition != null && definition.hiding() != null;
        if (attribute.value().length == 0 || attribute.opaque() || hiddenInRecord) {
            Reason reason = attribute.value().length == 0
                    ? Reason.EMPTY
                    : hiddenInRecord ? Reason.NOT_ALLOWED : Reason.UNPARSABLE;
            leaveOut(attribute, reason, engine.dictionary().nameOf(attribute.vendor(), attribute.type()));
        } else if (microsoftRecord && attribute.type() == Types.MS_ACCT_EAP_TYPE) {
            avps.add(KnownAvp.ACCOUNTING_EAP_AUTH_METHOD.of(attribute.number()));
        } else if (microsoftRecord
                && attribute.type() == MS_ACCT_AUTH_TYPE
                && !seen.has(KnownAvp.ACCOUNTING_AUTH_METHOD.code())) {
            seen.add(KnownAvp.ACCOUNTING_AUTH_METHOD.code());
            avps.add(KnownAvp.ACCOUNTING_AUTH_METHOD
                    .of(attribute.number())
                    .withMandatory(AUTH_METHODS.contains(attribute.number())));
        } else {
            avps.add(new Avp(attribute.vendor(), attribute.type(), false, attribute.value()));
        }
    }

    private byte[] text(byte[] value, Row row) {
        if (row.code() == Types.USER_NAME && column.isLogin() && TextMapping.toUtf8(value, context.charset()) == null) {
            notes.add(new Note(Reason.NAME_NOT_TEXT, row.name()));
            return value;
        }
        return TextMapping.toDiameter(value, context.charset(), row.name(), notes);
    }

    private void supplyUser() {
        Row row = engine.table().row(Types.USER_NAME);
        byte[] identity = column == Column.DER ? EapMapping.identity(packet.joined(Types.EAP_MESSAGE)) : null;
        if (identity != null) {
            add(row, text(identity, row));
        } else if (!context.user().isEmpty()) {
            add(row, context.user().getBytes(UTF_8));
        }
    }

    /** The server's values as it sent them (RFC 6733 section 8.20), then any others, and never ours. */
    private void addClasses() {
        Row row = engine.table().row(Types.CLASS);
        for (int i = classes.size() - 1; i >= 0 && context.sessionClass(); i--) {
            byte[] ours = classes.get(i);
            if (Token.isClass(ours)) {
                forget(ours);
                break;
            }
        }
        for (byte[] known : context.serverClasses()) {
            forget(known);
            add(row, known);
        }
        for (byte[] value : classes) {
            add(row, value);
        }
    }

    private void forget(byte[] value) {
        for (int i = classes.size() - 1; i >= 0; i--) {
            if (Arrays.equals(classes.get(i), value)) {
                classes.remove(i);
            }
        }
    }

    private void filterRules(Row row, boolean first) {
        for (byte[] rule : first ? FilterRuleMapping.rules(packet) : List.<byte[]>of()) {
            avps.add(KnownAvp.NAS_FILTER_RULE
                    .of(text(rule, row))
                    .withMandatory(row.in(column).mandatory()));
        }
    }

    private void counter(int type) {
        switch (type) {
            case Types.ACCT_INPUT_PACKETS -> avps.add(KnownAvp.ACCOUNTING_INPUT_PACKETS.of(packet.number(type)));
            case Types.ACCT_OUTPUT_PACKETS -> avps.add(KnownAvp.ACCOUNTING_OUTPUT_PACKETS.of(packet.number(type)));
            case Types.ACCT_INPUT_OCTETS, Types.ACCT_INPUT_GIGAWORDS ->
                octets(KnownAvp.ACCOUNTING_INPUT_OCTETS, Types.ACCT_INPUT_OCTETS, Types.ACCT_INPUT_GIGAWORDS);
            default -> octets(KnownAvp.ACCOUNTING_OUTPUT_OCTETS, Types.ACCT_OUTPUT_OCTETS, Types.ACCT_OUTPUT_GIGAWORDS);
        }
    }

    private void octets(KnownAvp counter, int lowType, int highType) {
        long low = packet.number(lowType);
        long high = packet.number(highType);
        if (!seen.has(counter.code()) && (low >= 0 || high > 0)) {
            seen.add(counter.code());
            avps.add(counter.of(Math.max(high, 0) << 32 | Math.max(low, 0)));
        }
    }

    private void cause(long cause, Row row) {
        if (cause == 0 || cause > Integer.MAX_VALUE - TerminationCause.OFFSET) {
            notes.add(new Note(Reason.NO_COUNTERPART, row.name()));
            return;
        }
        if (!TerminationCause.isListed(cause)) {
            notes.add(new Note(Reason.UNUSUAL_CAUSE, row.name()));
        }
        avps.add(KnownAvp.TERMINATION_CAUSE
                .of(cause + TerminationCause.OFFSET)
                .withMandatory(TerminationCause.isListed(cause)));
    }

    private void add(Row row, byte[] value) {
        avps.add(new Avp(0, row.code(), row.in(column).mandatory(), value));
    }
}
