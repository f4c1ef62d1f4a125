/** What stands in for a caller's function, from its values at some points. */
@NullMarked
package org.relicmc.signal.emulation;

import org.jspecify.annotations.NullMarked;
