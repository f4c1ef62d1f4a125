/** Internal. Other programs' chains and forecasts in. */
@NullMarked
package org.relicmc.config.chains;

import org.jspecify.annotations.NullMarked;
