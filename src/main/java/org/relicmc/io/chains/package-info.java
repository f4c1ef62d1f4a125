/** Each format of chains and covariances, with its reader and its writer. */
@NullMarked
package org.relicmc.io.chains;

import org.jspecify.annotations.NullMarked;
