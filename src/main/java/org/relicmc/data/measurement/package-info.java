/** What is already known of some parameters or derived quantities. */
package org.relicmc.data.measurement;
