/** One class for each way that a request takes through the gateway, in the order of the RFCs' own steps. */
@NullMarked
package io.r2d.gateway.internal.flow;

import org.jspecify.annotations.NullMarked;
