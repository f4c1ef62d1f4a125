/** What do the data alone say of one parameter, with no volume of the prior in it? */
@NullMarked
package org.relicmc.analysis.profile;

import org.jspecify.annotations.NullMarked;
