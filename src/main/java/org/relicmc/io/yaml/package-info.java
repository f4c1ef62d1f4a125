/** YAML and JSON as nodes that know their lines. */
@NullMarked
package org.relicmc.io.yaml;

import org.jspecify.annotations.NullMarked;
