package org.relicmc.io.chains;

import io.jhdf.HdfFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.table.HdfErrors;
import org.relicmc.io.table.TableReader;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;

/** A file of chains to read, with the user's options and the start of its text. */
final class Source {
  private static final Pattern NUMBERED =
      Pattern.compile("(.*?)(?:^|[_.]|-(?=\\d+\\.csv))(\\d{1,9})\\.(txt|csv)(\\.gz)?");
  private static final Pattern PROSE =
      Pattern.compile(
          "(?i).*=.*|.*:|[#*-]+|the|of|from|for|by|with|and|samples|generated|created|output");

  private final Path path;
  private final ChainRequest request;
  private final Findings findings;
  private @Nullable Head head;

  /**
   * The start of a text table.
   *
   * @param header empty when it has none
   * @param remarks the lines above its rows
   * @param guessed whether another comment could as well be the header
   */
  record Head(List<String> header, List<String> firstRow, List<String> remarks, boolean guessed) {
    int width() {
      return header.isEmpty() ? firstRow.size() : header.size();
    }

    /** The value in the first remark of the form key = value, where the key is a pattern. */
    Optional<String> setting(String key) {
      Pattern statement = Pattern.compile("(?i)(?:" + key + ")\\s*[=:]\\s*([^\\s,;]+).*");
      boolean copied = false;
      for (String remark : remarks) {
        // CosmoSIS copies its input files, with the settings of samplers that it did not use.
        copied = remark.startsWith("START_OF_") || (copied && !remark.startsWith("END_OF_"));
        Matcher found = statement.matcher(remark);
        if (!copied && found.matches()) {
          return Optional.of(found.group(1));
        }
      }
      return Optional.empty();
    }

    /** The whole number in the first remark of the form key = value; 0 if there is none. */
    int count(String key) {
      return setting(key).filter(text -> text.matches("\\d{1,9}")).map(Integer::parseInt).orElse(0);
    }
  }

  /** A file's name split into a root and the number of a chain. */
  record Numbered(String root, int number) {
    static Optional<Numbered> of(Path file) {
      Matcher parts = NUMBERED.matcher(String.valueOf(file.getFileName()));
      return parts.matches()
          ? Optional.of(new Numbered(parts.group(1), Integer.parseInt(parts.group(2))))
          : Optional.empty();
    }
  }

  Source(Path path, ChainRequest request, Findings findings) {
    this.path = path;
    this.request = request;
    this.findings = findings;
  }

  Path path() {
    return path;
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  ChainRequest request() {
    return request;
  }

  Findings findings() {
    return findings;
  }

  void note(String message) {
    findings.note(message);
  }

  void warn(String message) {
    findings.warn(message);
  }

  /** The lines of a side file, which is recorded as an input. */
  List<String> lines(Path sideFile) {
    findings.sideFiles().add(sideFile);
    return TextFile.read(sideFile).lines().toList();
  }

  /** Refuses a file that holds more values than the limit. */
  void requireSize(long values) {
    if (values > Limits.CHAIN_VALUES) {
      throw error("more values than the limit of " + Limits.CHAIN_VALUES);
    }
  }

  /** Opens the file as HDF5 for one job, and returns the job's result. */
  <T> T readHdf(Function<HdfFile, T> job) {
    return HdfErrors.read(path, job);
  }

  InputException error(String cause) {
    return InputException.in(path, cause);
  }

  /** The file's name without its ending. */
  String stem() {
    return name().replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", "");
  }

  /** The name that its side files share. A number may end that name, as in model_2018.txt. */
  String root() {
    boolean hasSideFile =
        Stream.of(".paramnames", ".updated.yaml")
            .anyMatch(ending -> Files.exists(path.resolveSibling(stem() + ending)));
    return hasSideFile
        ? stem()
        : Numbered.of(path).map(Numbered::root).orElse(stem().replaceFirst("_equal_weights$", ""));
  }

  /** The file of its root with this ending, if there is one. A root may be a folder alone. */
  Optional<Path> side(String ending) {
    return sibling(
        root().isEmpty() && ending.endsWith(".yaml") ? ending.substring(1) : root() + ending);
  }

  Optional<Path> sibling(String name) {
    return Optional.of(path.resolveSibling(name)).filter(Files::isRegularFile);
  }

  boolean isHdf() {
    return HdfErrors.isHdf(path);
  }

  boolean isJson() {
    return name().toLowerCase(Locale.ROOT).matches(".*\\.json(\\.gz)?");
  }

  Head head() {
    if (head == null) {
      try (TableReader table = TableReader.open(path)) {
        head = headOf(table);
      }
    }
    return head;
  }

  private static boolean areNames(List<String> words) {
    return words.stream().noneMatch(NumberText::isNumber)
        && String.join("", words).codePoints().anyMatch(Character::isLetter);
  }

  private static Head headOf(TableReader table) {
    List<String> row = table.firstRow();
    List<String> plain = List.of();
    List<List<String>> comments = new ArrayList<>();
    for (TableReader.Candidate line :
        table.candidates().stream().filter(one -> areNames(one.names())).toList()) {
      List<String> names = line.names();
      if (line.comment()) {
        if (names.size() == row.size() && names.stream().noneMatch(PROSE.asMatchPredicate())) {
          comments.add(names);
        }
      } else if (names.size() == row.size() || names.equals(table.header())) {
        plain = names;
      } else if (names.size() == row.size() - 1
          && row.get(0).matches("\\d+")
          && names.stream().noneMatch(PROSE.asMatchPredicate())) {
        // R and pandas leave the column of row numbers without a name.
        plain = Stream.concat(Stream.of(""), names.stream()).toList();
      }
    }
    if (!plain.isEmpty() || comments.isEmpty()) {
      return new Head(plain, row, table.remarks(), false);
    }
    Optional<List<String>> marked =
        comments.stream()
            .filter(names -> names.stream().anyMatch(name -> !Role.of(name).isQuantity()))
            .findFirst();
    boolean titled = table.remarks().stream().anyMatch(remark -> remark.startsWith("sampler="));
    return new Head(
        marked.orElse(comments.get(titled ? 0 : comments.size() - 1)),
        row,
        table.remarks(),
        marked.isEmpty() && comments.size() > 1);
  }
}
