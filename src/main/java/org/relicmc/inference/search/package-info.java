/** Finds the separate peaks of a posterior, by climbs from many starting points. */
@NullMarked
package org.relicmc.inference.search;

import org.jspecify.annotations.NullMarked;
