/** What every question starts from: the model, the experiment and its data. */
@NullMarked
package org.relicmc.analysis;

import org.jspecify.annotations.NullMarked;
