package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Form;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One AAA or DEA becoming a reply. Nothing is ever cut short: an accept that does not fit whole becomes a reject. */
final class AnswerMapping {
    private static final int RADIUS_REQUEST = 1;
    private static final int INVALID_EAP_PACKET = 202;
    private static final int DELIVER_AND_GRANT = 1;

    /** The bytes of State and Class that a session holds; beyond them RFC 6733 section 8.20 ends it. */
    private static final int MAX_KEPT = 4096;

    private final Engine engine;
    private final Packet request;
    private final Message answer;
    private final Context context;
    private final Verdict verdict;
    private final Column column;
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();
    private final BitSet seen = new BitSet(256);
    private final List<byte[]> classes = new ArrayList<>();
    private final List<byte[]> filterRules = new ArrayList<>();
    private final List<List<Avp>> tunnels = new ArrayList<>();
    private final List<Avp> ungroupedTunnel = new ArrayList<>();
    private byte @Nullable [] state;
    private int kept;
    private long seconds = -1;

    AnswerMapping(Engine engine, Packet request, Message answer, Context context) {
        this.engine = engine;
        this.request = request;
        this.answer = answer;
        this.context = context;
        this.verdict = Verdict.of(answer);
        this.column = verdict == Verdict.ACCEPTED
                ? Column.ACCEPT
                : verdict == Verdict.CHALLENGED ? Column.CHALLENGE : Column.REJECT;
    }

    Reply run() {
        addEap();
        for (Avp avp : answer.avps()) {
            if (avp.vendor() != 0) {
                vendor(avp);
            } else if (avp.isRadiusAttribute()) {
                inherited(avp, engine.table().row(avp.code()));
            } else {
                diameterOnly(avp);
            }
        }
        Token token = new Token(answer.text(KnownAvp.SESSION_ID), Identity.originOf(answer));
        Code code = switch (verdict) {
            case ACCEPTED -> finishAccept(token);
            case CHALLENGED -> finishChallenge(token);
            case REJECTED, FAILED_CLOSED -> Code.ACCESS_REJECT;
        };
        if (!fits()) {
            notes.add(new Note(verdict == Verdict.REJECTED ? Reason.TOO_LONG : Reason.REPLY_TOO_LONG, answer.name()));
            return reply(verdict == Verdict.REJECTED ? verdict : Verdict.FAILED_CLOSED, Engine.reject(request));
        }
        return Note.refusalAmong(notes) == null
                ? reply(verdict, Packet.of(code, attributes))
                : reply(Verdict.FAILED_CLOSED, Engine.reject(request));
    }

    private Reply reply(Verdict result, Packet packet) {
        return new Reply(result, packet, notes, state, List.copyOf(classes), seconds, answer.text(KnownAvp.USER_NAME));
    }

    private void addEap() {
        if (!request.has(Types.EAP_MESSAGE)) {
            return;
        }
        Avp payload = answer.first(KnownAvp.EAP_PAYLOAD);
        Avp reissued = answer.first(KnownAvp.EAP_REISSUED_PAYLOAD);
        if (payload != null && payload.value().length > 0) {
            attributes.addAll(Attribute.split(Types.EAP_MESSAGE, payload.value()));
        } else if (reissued != null && reissued.value().length > 0 && verdict == Verdict.CHALLENGED) {
            attributes.addAll(Attribute.split(Types.EAP_MESSAGE, reissued.value()));
            attributes.add(Attribute.of(Types.ERROR_CAUSE, INVALID_EAP_PACKET));
        } else if (verdict == Verdict.REJECTED) {
            attributes.add(EapMapping.failure(request));
        }
    }

    private void inherited(Avp avp, Row row) {
        byte[] value = avp.value();
        if (row.treatment() == Treatment.VENDOR || row.treatment() == Treatment.EXTENDED) {
            cannotCarry(avp, Reason.NO_COUNTERPART, row.name());
        } else if (value.length == 0 && (row.form() == Form.TEXT || row.form() == Form.OCTETS)) {
            notes.add(new Note(Reason.EMPTY, row.name()));
        } else if (row.treatment() == Treatment.CLASS && verdict == Verdict.CHALLENGED) {
            // RADIUS has no Class in a challenge, but the server expects it back (RFC 6733 section 8.20).
            keep(value, row);
        } else if (!row.in(column).allowed()) {
            // Servers echo the name in every answer; that is not worth a note.
            if (row.code() != Types.USER_NAME) {
                notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
            }
        } else {
            switch (row.treatment()) {
                case LOCAL, EAP -> notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
                case LIFETIME -> {}
                case STATE, CLASS -> keep(value, row);
                case TUNNEL -> ungroupedTunnel.add(avp);
                case FILTER_RULE -> filterRules.add(value);
                case MESSAGE -> message(value, row);
                default -> copy(avp, row);
            }
        }
    }

    private void keep(byte[] value, Row row) {
        if (row.treatment() == Treatment.STATE && state != null) {
            notes.add(new Note(Reason.REPEATED, row.name()));
        } else if (kept + value.length > MAX_KEPT) {
            notes.add(new Note(Reason.TOO_MUCH_STATE, row.name()));
        } else if (row.treatment() == Treatment.STATE) {
            kept += value.length;
            state = value;
        } else {
            kept += value.length;
            classes.add(value);
        }
    }

    private void copy(Avp avp, Row row) {
        byte[] value = row.form() == Form.TEXT
                ? TextMapping.toRadius(avp.value(), context.charset())
                : row.form().withoutFamily(avp.value());
        if (value == null) {
            lose(avp, row, Reason.NO_COUNTERPART);
        } else if (!row.form().fits(value)) {
            lose(avp, row, Reason.WRONG_SIZE);
        } else if (value.length > Attribute.MAX_VALUE) {
            lose(avp, row, Reason.TOO_LONG);
        } else if (seen.get(row.code()) && !row.in(column).repeats()) {
            boolean differs = restricts(row) && !attributes.contains(Attribute.of(row.code(), value));
            notes.add(new Note(differs ? Reason.LOST_RESTRICTION : Reason.REPEATED, row.name()));
        } else {
            seen.set(row.code());
            attributes.add(Attribute.of(row.code(), value));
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
        return row.treatment() == Treatment.RESTRICTION && verdict == Verdict.ACCEPTED;
    }

    private void message(byte[] text, Row row) {
        // RFC 3579 section 2.6.5
        if (request.has(Types.EAP_MESSAGE)) {
            notes.add(new Note(Reason.NOT_ALLOWED, row.name()));
            return;
        }
        if (TextMapping.toRadius(text, context.charset()) == null) {
            notes.add(new Note(Reason.REPLACED, row.name()));
        }
        TextMapping.split(text, context.charset()).forEach(piece -> attributes.add(Attribute.of(row.code(), piece)));
    }

    /** RFC 4005 section 9.6.1. RFC 2865 allows no Vendor-Specific in a reject, but RFC 2548 puts MS-CHAP-Error there. */
    private void vendor(Avp avp) {
        Attribute attribute = Attribute.ofVendor(avp.vendor(), avp.code(), avp.value());
        String name = engine.dictionary().nameOf(avp.vendor(), avp.code());
        boolean chapError = avp.vendor() == Types.MICROSOFT && avp.code() == Types.MS_CHAP_ERROR;
        if (avp.value().length == 0 && engine.dictionary().find(avp.vendor(), avp.code()) != null) {
            notes.add(new Note(Reason.EMPTY, name));
        } else if (avp.value().length == 0) {
            // An unknown AVP may say all it has to say by being there.
            cannotCarry(avp, Reason.EMPTY, name);
        } else if ((verdict == Verdict.REJECTED && !chapError)
                || (EapMapping.isKey(avp) && verdict != Verdict.ACCEPTED)) {
            notes.add(new Note(Reason.NOT_ALLOWED, name));
        } else if (EapMapping.isKey(avp) && masterSessionKey().length > 0) {
            notes.add(new Note(Reason.REPEATED, name));
        } else if (engine.packing().wireLength(attribute) < 0) {
            boolean codeFits = engine.packing().wireLength(attribute.withValue(new byte[1])) >= 0;
            cannotCarry(avp, codeFits ? Reason.TOO_LONG : Reason.NO_COUNTERPART, name);
        } else {
            attributes.add(attribute);
        }
    }

    private void diameterOnly(Avp avp) {
        KnownAvp known = avp.known();
        // RFC 4005 section 2.1: no NAS can be told to give service only while accounting gets through.
        boolean needsAccounting = known == KnownAvp.ACCOUNTING_REALTIME_REQUIRED && avp.number() == DELIVER_AND_GRANT;
        if (known == null || known == KnownAvp.QOS_FILTER_RULE || needsAccounting) {
            cannotCarry(avp, Reason.NO_COUNTERPART, avp.toString());
        } else if (known != KnownAvp.TUNNELING && known != KnownAvp.NAS_FILTER_RULE) {
            // The others are Diameter's own business, or are read where they matter.
            return;
        } else if (verdict != Verdict.ACCEPTED) {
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

    private void cannotCarry(Avp avp, Reason reason, String name) {
        notes.add(new Note(avp.mandatory() && verdict == Verdict.ACCEPTED ? Reason.MANDATORY_AVP : reason, name));
    }

    private Code finishChallenge(Token token) {
        long timeOut = answer.number(KnownAvp.MULTI_ROUND_TIME_OUT);
        if (timeOut > 0) {
            seconds = timeOut;
            attributes.add(Attribute.of(Types.SESSION_TIMEOUT, seconds));
        }
        attributes.add(token.toState());
        return Code.ACCESS_CHALLENGE;
    }

    private Code finishAccept(Token token) {
        addLifetime(token);
        addRestrictions();
        if (masterSessionKey().length > 0) {
            attributes.addAll(EapMapping.keys(masterSessionKey()));
        }
        for (byte[] value : classes) {
            // One that is too long for the NAS still returns to the server, from the session.
            if (value.length > Attribute.MAX_VALUE) {
                notes.add(new Note(Reason.TOO_LONG, KnownAvp.CLASS.toString()));
            } else {
                attributes.add(Attribute.of(Types.CLASS, value));
            }
        }
        if (context.sessionClass()) {
            attributes.add(token.toClass());
        }
        return Code.ACCESS_ACCEPT;
    }

    private void addLifetime(Token token) {
        Lifetime lifetime = Lifetime.of(answer);
        if (lifetime == null) {
            notes.add(new Note(Reason.LOST_RESTRICTION, KnownAvp.SESSION_TIMEOUT.toString()));
        } else if (lifetime.seconds() > 0) {
            attributes.add(Attribute.of(Types.SESSION_TIMEOUT, lifetime.seconds()));
            seconds = lifetime.seconds();
            if (lifetime.renewable()) {
                seconds += Math.max(0, answer.number(KnownAvp.AUTH_GRACE_PERIOD));
                attributes.add(Attribute.of(Types.TERMINATION_ACTION, RADIUS_REQUEST));
                attributes.add(token.toState());
            }
        }
    }

    private void addRestrictions() {
        if (!ungroupedTunnel.isEmpty()) {
            tunnels.add(ungroupedTunnel);
        }
        attributes.addAll(engine.tunnels().toAttributes(tunnels, context.charset(), notes));
        List<Attribute> rules =
                filterRules.isEmpty() ? List.of() : FilterRuleMapping.attributes(filterRules, context.charset());
        if (rules == null) {
            notes.add(new Note(Reason.LOST_RESTRICTION, KnownAvp.NAS_FILTER_RULE.toString()));
        } else {
            attributes.addAll(rules);
        }
    }

    private byte[] masterSessionKey() {
        Avp key = answer.first(KnownAvp.EAP_MASTER_SESSION_KEY);
        return key == null ? new byte[0] : key.value();
    }

    /** Counts what the RADIUS side will add: Message-Authenticator, and the request's Proxy-State. */
    private boolean fits() {
        int length = Packet.HEADER + Signatures.MESSAGE_AUTHENTICATOR_LENGTH;
        for (Attribute attribute : request.attributes()) {
            length += attribute.is(Types.PROXY_STATE) ? 2 + attribute.value().length : 0;
        }
        for (Attribute attribute : attributes) {
            int size = engine.packing().wireLength(attribute);
            length += size < 0 ? Packet.MAX_LENGTH : size;
        }
        return length <= Packet.MAX_LENGTH;
    }
}
