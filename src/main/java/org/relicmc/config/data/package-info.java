/** Internal. Data files in: the estimators' tables, curves and NumPy archives. */
@NullMarked
package org.relicmc.config.data;

import org.jspecify.annotations.NullMarked;
