package org.relicmc.io.runfile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.relicmc.input.Chain;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;

/**
 * A file among a run's settings, with the data set in it that is meant, or an empty string. The
 * digest is of its numbers, so that neither its folder nor its layout is a difference.
 */
record InputFile(Path path, String member, String digest, boolean carried) {
  private static final String FOLDER = "inputs";

  /** This file as a part of the model, of which an output folder keeps a copy if so asked. */
  InputFile carried(boolean asked) {
    return new InputFile(path, member, digest, asked || path.endsWith(copyName()));
  }

  /** The name of an output folder's copy of it, which a copy of the copy keeps. */
  String copyName() {
    String mark = digest.substring(digest.length() - 8) + "-";
    String name = String.valueOf(path.getFileName()).replaceAll("[^\\w.-]", "_");
    String marked = name.startsWith(mark) ? name : mark + name;
    return FOLDER + "/" + marked + (name.contains(".") ? "" : ".txt");
  }

  static InputFile of(Path path, String member, List<double[]> columns) {
    long hash = 0;
    for (double[] column : columns) {
      for (double value : column) {
        hash =
            (Long.rotateLeft(hash, 23) ^ Double.doubleToLongBits(value)) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    try {
      String digest = "data " + HexFormat.of().toHexDigits(hash);
      return new InputFile(path.toRealPath(), member, digest, false);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Chains, whose path may be only the root of their files' names. */
  static InputFile ofChains(Path path, Chain chain) {
    List<double[]> numbers = new ArrayList<>(chain.columns());
    numbers.add(Vectors.of(numbers.get(0).length, chain.weights()::at));
    Path whole = path.toAbsolutePath().normalize();
    return new InputFile(
        whole,
        "",
        of(Objects.requireNonNullElse(whole.getParent(), whole), "", numbers).digest,
        false);
  }

  /** The path, and any data set after a colon, as a run file writes them. */
  String written() {
    return member.isEmpty() ? path.toString() : path + ":" + member;
  }
}
