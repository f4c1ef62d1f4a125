/** Whether a signal can be seen: SNRs, limits and sensitivity curves. */
@NullMarked
package org.relicmc.analysis.detection;

import org.jspecify.annotations.NullMarked;
