package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Fault;
import io.r2d.radius.internal.packet.Packet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter request as RADIUS.
 *
 * @param fault if not null, the request must get this error and the packet must not be sent
 */
public record Question(
        Packet packet, List<Note> notes, @Nullable Fault fault) {}
