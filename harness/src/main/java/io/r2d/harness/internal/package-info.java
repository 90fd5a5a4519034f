/** Stand-ins for both neighbours of a gateway, a NAS and a Diameter home server, and the demonstration built from them. */
@NullMarked
package io.r2d.harness.internal;

import org.jspecify.annotations.NullMarked;
