/** The configuration file, read into immutable records. Everything that can be wrong with it is found here. */
@NullMarked
package io.r2d.gateway.internal.config;

import org.jspecify.annotations.NullMarked;
