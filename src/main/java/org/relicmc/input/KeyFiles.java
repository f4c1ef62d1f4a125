package org.relicmc.input;

import java.util.List;
import org.relicmc.numerics.Curve;

/**
 * The file, or the files, that one key names. Each way of reading them enters the numbers that the
 * run takes in its settings.
 */
public interface KeyFiles {
  /** Whether the key names a file of text, and no folder, root of chains or binary file. */
  boolean isText();

  /** The one file of numbers that the key names. */
  DataFile table();

  /**
   * Some columns of the chains that the key names, after a burn-in: a fraction if below 1, and else
   * steps.
   */
  Chain chain(List<String> columns, double burnIn);

  /** The curve in each file, in order. It reads the {@link CurveColumns#KEYS} beside the key. */
  List<Curve> curves(CurveQuantity quantity);

  /** The curves in the one file that the key names, which has a column for each parameter. */
  CurveFamily family(CurveQuantity quantity, List<String> parameters);

  /** One or more files of a time series, each of which may be written FILE:DATASET. */
  SeriesSource series();
}
