/** What a signal, a detector or a kind of data may ask for: its keys, and the tables they name. */
@NullMarked
package org.relicmc.input;

import org.jspecify.annotations.NullMarked;
