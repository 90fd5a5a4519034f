/** What a gateway can see of SIM-based logins without any key: 3GPP identities, and the attributes of RFC 7458. It only
 * reads, since AT_MAC covers every byte. */
@NullMarked
package io.r2d.mappings.internal.sim;

import org.jspecify.annotations.NullMarked;
