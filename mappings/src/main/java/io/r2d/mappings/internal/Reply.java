package io.r2d.mappings.internal;

import io.r2d.radius.internal.packet.Packet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A translated answer, and what the session must remember of it.
 *
 * @param seconds how long the server waits for the next round, or lets the session run; -1 if it does not say
 * @param user the name that the server gave the user; may be empty
 */
public record Reply(
        Verdict verdict,
        Packet packet,
        List<Note> notes,
        byte @Nullable [] serverState,
        List<byte[]> serverClasses,
        long seconds,
        String user) {}
