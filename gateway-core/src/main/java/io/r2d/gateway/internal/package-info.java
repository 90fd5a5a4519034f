/** The gateway's parts, put together: for real, and for a dry run. */
@NullMarked
package io.r2d.gateway.internal;

import org.jspecify.annotations.NullMarked;
