/** Parses and evaluates the expressions that users write. */
@NullMarked
package org.relicmc.formula;

import org.jspecify.annotations.NullMarked;
