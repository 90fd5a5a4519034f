/** The attribute table: what happens to each RADIUS attribute, as data. */
@NullMarked
package io.r2d.mappings.internal.table;

import org.jspecify.annotations.NullMarked;
