/** Densities fitted to samples, from which moves propose. */
@NullMarked
package org.relicmc.inference.proposal;

import org.jspecify.annotations.NullMarked;
