/** What a run assumes of the world, as values: a model, and a truth that data can be made from. */
@NullMarked
package org.relicmc.model;

import org.jspecify.annotations.NullMarked;
