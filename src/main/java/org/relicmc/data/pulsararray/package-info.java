/** An ideal pulsar timing array, for forecasts. */
@NullMarked
package org.relicmc.data.pulsararray;

import org.jspecify.annotations.NullMarked;
