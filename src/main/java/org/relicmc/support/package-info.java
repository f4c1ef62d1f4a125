/** Internal. Small tools that know neither physics nor statistics. */
@NullMarked
package org.relicmc.support;

import org.jspecify.annotations.NullMarked;
