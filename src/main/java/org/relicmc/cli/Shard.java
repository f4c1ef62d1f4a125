package org.relicmc.cli;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.relicmc.support.InputException;

/** Part {@code number} of {@code count}, from 1: every count-th run of a campaign. */
record Shard(int number, int count) {
  static final String OPTION = "--shard";
  static final Shard WHOLE = new Shard(1, 1);

  static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
    int number = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    if (number < 1 || number > Integer.parseInt(parts.group(2))) {
      throw new InputException(OPTION + " " + text + ": expected K/N with K from 1 to N");
    }
    return new Shard(number, Integer.parseInt(parts.group(2)));
  }

  /** The indices of its runs. */
  IntStream indices(int size) {
    return IntStream.iterate(number - 1, index -> index < size, index -> index + count);
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
