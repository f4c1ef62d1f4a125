/** The sample covariance of all of a detector's channels, with the complex Wishart likelihood. */
@NullMarked
package org.relicmc.data.covariance;

import org.jspecify.annotations.NullMarked;
