/** The {@code r2d} command. Each class parses its arguments, calls the gateway or the harness, and prints. */
@NullMarked
package io.r2d.cli.internal;

import org.jspecify.annotations.NullMarked;
