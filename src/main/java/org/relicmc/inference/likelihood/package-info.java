/** The terms of a likelihood, the Gaussian ones, and their compression. */
@NullMarked
package org.relicmc.inference.likelihood;

import org.jspecify.annotations.NullMarked;
