/** Parses a command, calls one analysis, prints, and chooses the exit code. */
@NullMarked
package org.relicmc.cli;

import org.jspecify.annotations.NullMarked;
