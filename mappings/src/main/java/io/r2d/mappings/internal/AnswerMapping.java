package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One AAA or DEA becoming a reply. Nothing is ever cut short: an accept that does not fit whole becomes a reject. */
final class AnswerMapping {

    private static final int DELIVER_AND_GRANT = 1;

    /** The bytes of State and Class that a session holds; beyond them RFC 6733 section 8.20 ends it. */
    private static final int MAX_KEPT = 4096;

    private final Engine engine;
    private final Packet request;
    private final Message answer;
    private final Context context;
    private final Verdict verdict;
    private final AvpMapping table;
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();

    private final List<byte[]> classes = new ArrayList<>();

    private byte @Nullable [] state;
    private int kept;
    private long seconds = -1;

    AnswerMapping(Engine engine, Packet request, Message answer, Context context) {
        this.engine = engine;
        this.request = request;

        this.context = context;
        this.verdict = Verdict.of(answer);
        Column column = verdict == Verdict.ACCEPTED
                ? Column.ACCEPT
                : verdict == Verdict.CHALLENGED ? Column.CHALLENGE : Column.REJECT;
        this.answer = engine.ruled(answer, column, context.rules(), attributes, notes);
        this.table = new AvpMapping(engine, column, context.charset(), attributes, notes);
    }

    Reply run() {
        // The verdict is that of the answer as it came. Rules that disagree with it can only make it a reject.
        if (!context.rules().isEmpty() && Verdict.of(answer) != verdict) {
            notes.add(new Note(Reason.RULE_REJECTS, KnownAvp.RESULT_CODE.toString()));
        }
        addEap();
        for (Avp avp : answer.avps()) {
            add(avp);
        }

        Code code = switch (verdict) {
            case ACCEPTED -> finishAccept();
            case CHALLENGED -> finishChallenge();
            case REJECTED, FAILED_CLOSED -> Code.ACCESS_REJECT;
        };
        if (!engine.fits(attributes, Engine.echoed(request))) {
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
            attributes.add(Attribute.of(Types.ERROR_CAUSE, EapMapping.INVALID_PACKET));
        } else if (verdict == Verdict.REJECTED) {
            attributes.add(EapMapping.failure(request));
        }
    }

    /** Takes what belongs to the session or was taken already, and leaves the rest to the table. */
    private void add(Avp avp) {
        Treatment treatment =
                avp.value().length == 0 ? Treatment.COPY : engine.table().treatmentOf(avp);
        // RADIUS has no Class in a challenge, but the server expects it back (RFC 6733 section 8.20).
        if ((treatment == Treatment.STATE || treatment == Treatment.CLASS) && verdict != Verdict.REJECTED) {
            keep(avp.value(), engine.table().row(avp.code()));
        } else if (EapMapping.excludes(avp.vendor(), avp.code()) && request.has(Types.EAP_MESSAGE)) {
            notes.add(
                    new Note(Reason.NOT_ALLOWED, engine.table().row(avp.code()).name()));
        } else if (avp.is(KnownAvp.ACCOUNTING_REALTIME_REQUIRED) && avp.number() == DELIVER_AND_GRANT) {
            // RFC 4005 section 2.1: no NAS can be told to give service only while accounting gets through.
            table.cannotCarry(avp, Reason.NO_COUNTERPART, avp.toString());
        } else if (EapMapping.isKey(avp.vendor(), avp.code())
                && verdict == Verdict.ACCEPTED
                && masterSessionKey().length > 0) {
            notes.add(new Note(Reason.REPEATED, engine.dictionary().nameOf(avp.vendor(), avp.code())));
        } else if (!avp.is(KnownAvp.SESSION_TIMEOUT) || verdict == Verdict.REJECTED) {
            table.add(avp);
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

    private Code finishChallenge() {
        long timeOut = answer.number(KnownAvp.MULTI_ROUND_TIME_OUT);
        if (timeOut > 0) {
            seconds = timeOut;
            attributes.add(Attribute.of(Types.SESSION_TIMEOUT, seconds));
        }
        attributes.add(ourState());
        return Code.ACCESS_CHALLENGE;
    }

    private Code finishAccept() {
        addLifetime();
        addEapUser();
        table.finish();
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
            attributes.add(new Token(answer.text(KnownAvp.SESSION_ID), null).toClass());
        }
        return Code.ACCESS_ACCEPT;
    }

    private Attribute ourState() {
        return new Token(answer.text(KnownAvp.SESSION_ID), Identity.originOf(answer)).toState();
    }

    /** RFC 3579 section 3: the accept of an EAP login that gave a name must have one. */
    private void addEapUser() {
        byte[] user = request.has(Types.EAP_MESSAGE) ? request.first(Types.USER_NAME) : null;
        if (user != null && attributes.stream().noneMatch(attribute -> attribute.is(Types.USER_NAME))) {
            attributes.add(Attribute.of(Types.USER_NAME, user));
        }
    }

    private void addLifetime() {
        Lifetime lifetime = Lifetime.of(answer);
        if (lifetime == null) {
            notes.add(new Note(Reason.LOST_RESTRICTION, KnownAvp.SESSION_TIMEOUT.toString()));
        } else if (lifetime.seconds() > 0) {
            attributes.add(Attribute.of(Types.SESSION_TIMEOUT, lifetime.seconds()));
            seconds = lifetime.seconds();
            if (lifetime.renewable()) {
                seconds += Math.max(0, answer.number(KnownAvp.AUTH_GRACE_PERIOD));
                attributes.add(Attribute.of(Types.TERMINATION_ACTION, Lifetime.RADIUS_REQUEST));
                attributes.add(ourState());
            }
        }
    }

    /** Empty if there is none, or if the answer also has it as two MPPE keys, which tell where it splits. */
    private byte[] masterSessionKey() {
        Avp key = answer.first(KnownAvp.EAP_MASTER_SESSION_KEY);
        if (key == null) {
            return new byte[0];
        }
        List<byte[]> halves = answer.avps().stream()
                .filter(avp -> EapMapping.isKey(avp.vendor(), avp.code()))
                .sorted(Comparator.comparing(avp -> avp.code() != Types.MS_MPPE_RECV_KEY))
                .map(Avp::value)
                .toList();
        return Arrays.equals(EapMapping.masterSessionKey(halves), key.value()) ? new byte[0] : key.value();
    }
}
