/** Internal. The geometry, sky-averaged response and noise of detectors. */
@NullMarked
package org.relicmc.detector;

import org.jspecify.annotations.NullMarked;
