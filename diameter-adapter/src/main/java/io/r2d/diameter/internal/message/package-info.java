/** Diameter messages as bytes (RFC 6733 sections 3 and 4). No socket; what is wrong with a message comes back as data. */
@NullMarked
package io.r2d.diameter.internal.message;

import org.jspecify.annotations.NullMarked;
