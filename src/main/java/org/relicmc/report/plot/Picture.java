package org.relicmc.report.plot;

/**
 * A plot that has been drawn.
 *
 * @param displayWidth in CSS pixels
 * @param tickPoints the size of its ticks' labels in its PDF
 */
public record Picture(String caption, byte[] png, int displayWidth, double tickPoints) {}
