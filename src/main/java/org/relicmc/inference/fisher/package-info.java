/** The Fisher matrix, and the search for the maximum of the likelihood. */
@NullMarked
package org.relicmc.inference.fisher;

import org.jspecify.annotations.NullMarked;
