package org.relicmc.io.table;

/**
 * Notices a file that stops in the middle of its last number, which would otherwise read as another
 * number: 2.3e-7 for 2.3e-70.
 */
final class CutRowDetector {
  private static final int FEWEST_ROWS = 3;

  private int rows;
  private int shortestExponent = Integer.MAX_VALUE;
  private int fewestDecimals = Integer.MAX_VALUE;
  private int mostDecimals;

  /** Takes the last field of each row in turn. Only a row with no line ending can be cut. */
  boolean isCut(String field, boolean terminated) {
    int end = field.length();
    if (end == 0 || !(Character.isDigit(field.charAt(end - 1)) || field.charAt(end - 1) == '.')) {
      return false;
    }
    int mark =
        Math.max(Math.max(field.lastIndexOf('e'), field.lastIndexOf('E')), field.lastIndexOf('D'));
    int exponent = mark < 0 ? 0 : end - mark - (Character.isDigit(field.charAt(mark + 1)) ? 1 : 2);
    int point = Math.max(field.indexOf('.'), field.indexOf(','));
    int decimals = point < 0 ? 0 : (mark < 0 ? end : mark) - point - 1;
    if (!terminated) {
      boolean lostDecimals = fewestDecimals == mostDecimals && decimals < fewestDecimals;
      return rows >= FEWEST_ROWS && (exponent < shortestExponent || lostDecimals);
    }
    rows++;
    shortestExponent = Math.min(shortestExponent, exponent);
    fewestDecimals = Math.min(fewestDecimals, decimals);
    mostDecimals = Math.max(mostDecimals, decimals);
    return false;
  }
}
