/** Both ends of EAP-AKA (RFC 4187) and EAP-AKA' (RFC 5448) with the attributes of RFC 7458: bytes in, bytes out. Full
 * authentication by permanent identity only. Nothing here is shared with the gateway, so that each checks the other. */
@NullMarked
package io.r2d.harness.internal.aka;

import org.jspecify.annotations.NullMarked;
