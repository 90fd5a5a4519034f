package io.r2d.radius.internal.transport;

import java.time.Duration;

/**
 * The bounds of one stream listener.
 *
 * @param idle how long a connection may go without a whole packet
 */
public record StreamLimits(int connections, int perAddress, Duration handshake, Duration idle) {}
