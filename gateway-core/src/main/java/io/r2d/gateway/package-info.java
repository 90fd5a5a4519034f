/** The gateway for embedders. This package is the only supported API; whatever lies under {@code internal} may change. */
@NullMarked
package io.r2d.gateway;

import org.jspecify.annotations.NullMarked;
