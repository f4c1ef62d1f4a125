/** The one door to relicmc's analyses, for its commands and for other programs. */
@NullMarked
package org.relicmc.api;

import org.jspecify.annotations.NullMarked;
