/** Spectra and definitions that a user supplies, as formulas or as families of tables. */
@NullMarked
package org.relicmc.signal.user;

import org.jspecify.annotations.NullMarked;
