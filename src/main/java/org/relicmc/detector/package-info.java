/** Channels, their noise and their responses, and the register of detectors. */
@NullMarked
package org.relicmc.detector;

import org.jspecify.annotations.NullMarked;
