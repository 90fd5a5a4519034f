package io.r2d.diameter.internal.message;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Diameter message. */
public record Message(int flags, int commandCode, int application, int hopByHop, int endToEnd, List<Avp> avps) {
    public static final int REQUEST = 0x80;
    public static final int PROXIABLE = 0x40;
    public static final int ERROR = 0x20;
    public static final int RETRANSMITTED = 0x10;

    /** A request whose identifiers are filled in when it is sent. */
    public static Message request(Command command, int application, List<Avp> avps) {
        return new Message(
                REQUEST | (command.isBetweenPeers() ? 0 : PROXIABLE), command.code(), application, 0, 0, avps);
    }

    /** The answer to this request, with exactly these AVPs. */
    public Message answer(boolean error, List<Avp> others) {
        return new Message(
                (flags & PROXIABLE) | (error ? ERROR : 0), commandCode, application, hopByHop, endToEnd, others);
    }

    public Message withIdentifiers(int hop, int end) {
        return new Message(flags, commandCode, application, hop, end, avps);
    }

    public Message withAvps(List<Avp> others) {
        return new Message(flags, commandCode, application, hopByHop, endToEnd, others);
    }

    public Message withFlag(int flag) {
        return new Message(flags | flag, commandCode, application, hopByHop, endToEnd, avps);
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public boolean isRequest() {
        return has(REQUEST);
    }

    public boolean is(Command command) {
        return commandCode == command.code();
    }

    /** Whether the first Result-Code is this one. */
    public boolean is(Result result) {
        return number(KnownAvp.RESULT_CODE) == result.code();
    }

    /** The usual abbreviation, such as AAR. */
    public String name() {
        Command command = Command.of(commandCode);
        return command == null
                ? (isRequest() ? "Request-" : "Answer-") + commandCode
                : command.initials() + (isRequest() ? "R" : "A");
    }

    public @Nullable Avp first(KnownAvp known) {
        return Avp.first(avps, known);
    }

    public List<Avp> all(KnownAvp known) {
        List<Avp> found = new ArrayList<>(2);
        for (Avp avp : avps) {
            if (avp.is(known)) {
                found.add(avp);
            }
        }
        return found;
    }

    /** The first such value as an unsigned 32-bit number, or -1. */
    public long number(KnownAvp known) {
        Avp avp = first(known);
        return avp == null ? -1 : avp.number();
    }

    /** The first such value as text, or the empty string. */
    public String text(KnownAvp known) {
        Avp avp = first(known);
        return avp == null ? "" : avp.text();
    }
}
