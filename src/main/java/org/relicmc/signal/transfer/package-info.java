/** How the early universe passes primordial waves on: its thermal history, and reheating. */
@NullMarked
package org.relicmc.signal.transfer;

import org.jspecify.annotations.NullMarked;
