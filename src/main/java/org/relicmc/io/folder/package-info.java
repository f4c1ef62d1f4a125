/** The output folder: its lock, manifest, checkpoint, provenance and campaign rows. */
@NullMarked
package org.relicmc.io.folder;

import org.jspecify.annotations.NullMarked;
