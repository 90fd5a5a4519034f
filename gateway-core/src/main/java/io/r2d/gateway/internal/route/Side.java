package io.r2d.gateway.internal.route;

/** The protocol that a request comes in by. */
public enum Side {
    RADIUS,
    DIAMETER
}
