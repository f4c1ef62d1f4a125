/** Samples a posterior, summarises it, and judges a forecast against it. */
@NullMarked
package org.relicmc.analysis.posterior;

import org.jspecify.annotations.NullMarked;
