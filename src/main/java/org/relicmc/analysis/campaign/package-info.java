/** Many independent runs: calibration and scans. */
@NullMarked
package org.relicmc.analysis.campaign;

import org.jspecify.annotations.NullMarked;
