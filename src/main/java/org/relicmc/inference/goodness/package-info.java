/** Whether residuals are those of a true model, and where they are not. */
@NullMarked
package org.relicmc.inference.goodness;

import org.jspecify.annotations.NullMarked;
