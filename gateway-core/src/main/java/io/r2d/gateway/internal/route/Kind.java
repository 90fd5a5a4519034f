package io.r2d.gateway.internal.route;

/** The two kinds of request that a route can tell apart. */
public enum Kind {
    AUTH,
    ACCT
}
