/**
 * Internal. One class for each thing a user asks for. They return records, and touch no file or
 * console.
 */
@NullMarked
package org.relicmc.analysis;

import org.jspecify.annotations.NullMarked;
