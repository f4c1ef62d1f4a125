/** The text that other formats are made of: encodings, JSON and LaTeX labels. */
@NullMarked
package org.relicmc.io.text;

import org.jspecify.annotations.NullMarked;
