package io.r2d.diameter.internal.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands of RFC 6733, RFC 4005 and RFC 4072. */
public enum Command {
    CAPABILITIES_EXCHANGE(257, "CE"),
    RE_AUTH(258, "RA"),
    AA(265, "AA"),
    DIAMETER_EAP(268, "DE"),
    ACCOUNTING(271, "AC"),
    ABORT_SESSION(274, "AS"),
    SESSION_TERMINATION(275, "ST"),
    DEVICE_WATCHDOG(280, "DW"),
    DISCONNECT_PEER(282, "DP");

    private static final List<Command> ALL = List.of(values());

    private final int code;
    private final String initials;

    Command(int code, String initials) {
        this.code = code;
        this.initials = initials;
    }

    public static @Nullable Command of(int code) {
        for (Command command : ALL) {
            if (command.code == code) {
                return command;
            }
        }
        return null;
    }

    public int code() {
        return code;
    }

    /** Whether the command concerns one connection, and never goes further. */
    public boolean isBetweenPeers() {
        return this == CAPABILITIES_EXCHANGE || this == DEVICE_WATCHDOG || this == DISCONNECT_PEER;
    }

    String initials() {
        return initials;
    }
}
