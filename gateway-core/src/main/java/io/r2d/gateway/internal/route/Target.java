package io.r2d.gateway.internal.route;

/** A peer as a route sees it. The lowest priority goes first; equals share by weight. */
public record Target(String name, int priority, int weight) {}
