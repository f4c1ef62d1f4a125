/** The maximum of the likelihood, and the Fisher forecast there. */
@NullMarked
package org.relicmc.analysis.forecast;

import org.jspecify.annotations.NullMarked;
