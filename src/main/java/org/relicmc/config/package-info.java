/** Internal. Run files and priors in. */
@NullMarked
package org.relicmc.config;

import org.jspecify.annotations.NullMarked;
