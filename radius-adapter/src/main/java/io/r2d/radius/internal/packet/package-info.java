/** RADIUS packets as bytes: framing, authenticators and password hiding. Plain functions with no socket or dictionary. */
@NullMarked
package io.r2d.radius.internal.packet;

import org.jspecify.annotations.NullMarked;
