package org.relicmc.report.plot;

/**
 * A figure as a PNG file.
 *
 * @param displayWidth its width on a page, in CSS pixels
 */
public record Picture(String caption, byte[] png, int displayWidth) {}
