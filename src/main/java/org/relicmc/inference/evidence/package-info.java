/** Internal. The marginal likelihood, from chains. */
@NullMarked
package org.relicmc.inference.evidence;

import org.jspecify.annotations.NullMarked;
