/** The admin port: health checks over HTTP, on a thread of its own so that no operator's request delays a login. */
@NullMarked
package io.r2d.gateway.internal.admin;

import org.jspecify.annotations.NullMarked;
