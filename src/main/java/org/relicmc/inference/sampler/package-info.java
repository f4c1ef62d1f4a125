/** Ensembles of walkers, and the phases that take them from the prior to convergence. */
@NullMarked
package org.relicmc.inference.sampler;

import org.jspecify.annotations.NullMarked;
