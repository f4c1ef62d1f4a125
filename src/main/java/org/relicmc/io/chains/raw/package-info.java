/** What the readers of chains share: a file as columns with roles, before it is split or joined. */
@NullMarked
package org.relicmc.io.chains.raw;

import org.jspecify.annotations.NullMarked;
