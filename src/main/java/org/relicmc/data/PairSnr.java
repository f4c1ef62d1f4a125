package org.relicmc.data;

/**
 * One pair of a network's channels.
 *
 * @param alone its SNR if it were the only pair
 * @param fraction its term of the network's SNR² = Σ R_p (M⁻¹ R)_p, over that sum. It can be
 *     negative when a loud signal makes the pair worth more as a measure of the others' scatter
 */
public record PairSnr(String first, String second, double alone, double fraction) {}
