/** Routes: which requests go to which peers. */
@NullMarked
package io.r2d.gateway.internal.route;

import org.jspecify.annotations.NullMarked;
