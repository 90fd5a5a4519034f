package io.r2d.gateway.internal.observe;

/**
 * A packet, message or connection that was turned away before it became a transaction. All text is safe to log.
 *
 * @param reason one of a fixed set
 * @param from an address, or a peer's host
 * @param client the configured name, or empty
 */
public record Drop(String reason, String from, String client, String detail, String advice) {}
