/** A Java process that stays warm, and serves the Python package through a pair of pipes. */
@NullMarked
package org.relicmc.engine;

import org.jspecify.annotations.NullMarked;
