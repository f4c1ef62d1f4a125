package org.relicmc.inference.density;

/** A rectangle, whose sides may be at infinity. */
public record Box(double left, double right, double bottom, double top) {}
