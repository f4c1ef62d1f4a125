/** Recomputes the tables of Wang and Zhang, and sets them beside the printed ones. */
@NullMarked
package org.relicmc.paper;

import org.jspecify.annotations.NullMarked;
