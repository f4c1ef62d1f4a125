/** R-hat, effective sample sizes and autocorrelation times. */
@NullMarked
package org.relicmc.inference.diagnostics;

import org.jspecify.annotations.NullMarked;
