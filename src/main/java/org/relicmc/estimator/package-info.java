/** Internal. Turns a signal and a detector into means and variances; holds and simulates data. */
@NullMarked
package org.relicmc.estimator;

import org.jspecify.annotations.NullMarked;
