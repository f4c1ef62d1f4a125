package org.relicmc.inference.search;

import java.util.List;

/**
 * What a search for peaks found.
 *
 * @param peaks those that could matter, the most massive first
 * @param unfinished whether it was still finding separate peaks with mass when it stopped
 */
public record SearchResult(List<Peak> peaks, boolean unfinished) {
  public static final SearchResult NONE = new SearchResult(List.of(), false);
}
