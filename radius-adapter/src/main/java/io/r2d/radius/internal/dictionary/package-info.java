/** What attributes mean: names, value types, vendor layouts and hiding, and the step between wire form and plain form
 * that depends on them. */
@NullMarked
package io.r2d.radius.internal.dictionary;

import org.jspecify.annotations.NullMarked;
