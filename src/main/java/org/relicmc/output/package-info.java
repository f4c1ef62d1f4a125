/** Internal. Results out: chains, JSON, tables and the report. */
@NullMarked
package org.relicmc.output;

import org.jspecify.annotations.NullMarked;
