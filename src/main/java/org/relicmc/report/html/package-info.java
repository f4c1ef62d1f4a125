/** The report page, which joins sentences, tables and figures. */
@NullMarked
package org.relicmc.report.html;

import org.jspecify.annotations.NullMarked;
