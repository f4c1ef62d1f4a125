/** Whether the frequencies at which the data take the model resolve it. */
@NullMarked
package org.relicmc.analysis.resolution;

import org.jspecify.annotations.NullMarked;
