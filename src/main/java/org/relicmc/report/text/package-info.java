/** The sentences and tables that a person reads. */
@NullMarked
package org.relicmc.report.text;

import org.jspecify.annotations.NullMarked;
