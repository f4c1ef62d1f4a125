package org.relicmc.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.api.Session;
import org.relicmc.data.Segments;
import org.relicmc.data.autopower.AutoPowerKeys;
import org.relicmc.data.crossspectrum.CrossSpectrumFile;
import org.relicmc.data.integrated.IntegratedFile;
import org.relicmc.data.segmented.SegmentedKeys;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveQuantity;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.table.CurveFile;
import org.relicmc.io.table.FamilyFile;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Band;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * Feeds damaged files to the parsers, which must read each or refuse it as bad input. It is not a
 * test, and CI does not run it; docs/methods/architecture.md gives the command.
 */
public final class ParserFuzzer {
  private static final List<String> TOKENS =
      List.of(
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "\"",
          "'",
          "#",
          "%",
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          ":",
          "=",
          "\\",
          "-",
          "e",
          "D",
          ".",
          "*",
          "&a ",
          "*a",
          "<<: ",
          "nan",
          "inf",
          "1e308",
          "1e-320",
          "0",
          "99999999999999999999",
          "−",
          "é",
          "\u0000",
          "mHz",
          "null",
          "- ",
          "$",
          "_");

  private final UniformRandomProvider random = new Seed(1).stream();
  private final Set<String> faults = new TreeSet<>();

  private ParserFuzzer() {}

  /** Takes the number of tries for each parser, and exits with 1 if any fails another way. */
  public static void main(String[] arguments) throws IOException {
    ParserFuzzer fuzzer = new ParserFuzzer();
    int tries = Integer.parseInt(arguments[0]);
    Path folder = Files.createTempDirectory("fuzz");
    Path file = folder.resolve("c_1.txt");
    Segments segments = Segments.over(new Band(1, 4), 1);
    String small = Runs.BASE.replace("[1e-4, 0.05]", "[1e-3, 2e-3]");

    Runnable run = () -> Session.read(file);
    fuzzer.fuzz(file, tries, small, run);
    fuzzer.fuzz(
        file,
        tries,
        small
            .replace("segmented", "integrated")
            .replace("segment_width: 9.4e-5", "filter: {r: 0.2}"),
        run);
    fuzzer.fuzz(
        file,
        tries,
        "r = bilby.core.prior.Uniform(\n"
            + " minimum=0, maximum=2*np.pi, # c\n"
            + " latex_label=r'$a_{1}$')\n"
            + "beta = -2\n",
        () -> Runs.file("data.band=[1e-3, 2e-3]", "prior=" + file));
    fuzzer.fuzz(
        file,
        tries,
        "title\n# f [mHz], c, sigma\n1,2e-3,3.0\n2,0,inf\n3,1,1\n",
        () -> CrossSpectrumFile.table(Tables.of(file), () -> 67.8));
    fuzzer.fuzz(
        file,
        tries,
        "period;frequency;z\n1;1,5;1\n1;2,5;2\n1;3,5;3\n",
        () -> SegmentedKeys.rows(Tables.of(file), segments, 1));
    fuzzer.fuzz(
        file,
        tries,
        "1.5 1 2\n2.5 1 2\n3.5 1 2\n",
        () -> AutoPowerKeys.rows(Tables.of(file), segments, List.of("A", "E")));
    fuzzer.fuzz(
        file, tries, "duration [h]\tc\n1\t2\n3\t4\n", () -> IntegratedFile.read(Tables.of(file)));
    fuzzer.fuzz(
        file,
        tries,
        "1 1e-20\n2 1e-21\n",
        () ->
            CurveFile.read(
                Tables.of(file),
                new CurveColumns(CurveQuantity.ASD, List.of(), Map.of(), List.of())));
    fuzzer.fuzz(
        file,
        tries / 10,
        small.replace(
            "signal: {model: relic, transfer: published}",
            """
            signal:
              model: formula
              h2_omega: 1e-9 * r * where(1 < x <= 3, x^beta, np.exp(-x**2)) / g_s(2)
              let: {x: f / f0}
            define:
              f0: 10^(alpha_t - 3)
              sum: min(r, 1) + abs(beta)\
            """),
        run);
    fuzzer.fuzz(
        file,
        tries,
        "x y f omega\n"
            + "0 1 1 2\n0 1 2 3\n0 2 1 2\n0 2 2 0\n1 1 1 2\n1 1 2 3\n1 2 1 2\n1 2 2 3\n",
        () ->
            FamilyFile.read(
                Tables.of(file),
                new CurveColumns(CurveQuantity.OMEGA, List.of("x", "y"), Map.of(), List.of())));
    Runnable chains =
        () ->
            Summary.of(
                ChainFiles.read(List.of(file), new ChainRequest(0, 0)).samples(), 1, Workers.ONE);
    fuzzer.fuzz(
        file,
        tries / 10,
        "# weight minuslogpost a b\n" + "1 0 1 2\n2 0 3 1\n1 0 2 5\n".repeat(3),
        chains);
    fuzzer.fuzz(
        file,
        tries / 10,
        "# save_warmup = 1\n# num_warmup = 1\nlp__,a\n0,1\n0,2\n0,4\n0,3\n0,7\n",
        chains);
    fuzzer.fuzz(
        file,
        tries,
        "\\Omega_{\\rm b}^2 \\mathrm{a\\_b}",
        () -> ConstraintText.power(Labels.ascii(TextFile.read(file).strip())));
    Path archive = folder.resolve("a.npz");
    String array =
        "\u0093NUMPY\1\0:\0{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }\n"
            + "0123456789abcdef";
    fuzzer.fuzz(
        file,
        tries,
        array,
        () ->
            CrossSpectrumFile.pygwb(
                Tables.of(zipped(file, archive)),
                new CrossSpectrumFile.Weighting(0, 1, new double[] {1, 2, 1})));
    fuzzer.faults.forEach(System.out::println);
    System.out.println(fuzzer.faults.size() + " kinds of fault");
    System.exit(fuzzer.faults.isEmpty() ? 0 : 1);
  }

  private static Path zipped(Path array, Path archive) {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (String name : List.of("point_estimate_spectrum.npy", "sigma_spectrum.npy")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(Files.readString(array).getBytes(StandardCharsets.ISO_8859_1));
      }
      return archive;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void fuzz(Path file, int tries, String sample, Runnable parser) throws IOException {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < tries; i++) {
      String text = damaged(sample);
      Files.writeString(file, text);
      try {
        parser.run();
      } catch (RuntimeException | StackOverflowError e) {
        String place =
            Arrays.stream(e.getStackTrace())
                .map(Object::toString)
                .filter(frame -> frame.startsWith("org.relicmc"))
                .findFirst()
                .orElse("");
        if (!(e instanceof InputException) && seen.add(e.getClass() + place)) {
          faults.add(e + " at " + place + " for: " + text.replace("\n", "\\n"));
        }
      }
    }
  }

  private String damaged(String sample) {
    StringBuilder text = new StringBuilder(sample);
    for (int edits = 1 + random.nextInt(4); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + random.nextInt(random.nextBoolean() ? 3 : 30));
      switch (random.nextInt(4)) {
        case 0 -> text.delete(at, end);
        case 1 -> text.insert(at, text.substring(at, end));
        default ->
            text.replace(
                at,
                Math.min(end, at + 4),
                TOKENS
                    .get(random.nextInt(TOKENS.size()))
                    .repeat(random.nextInt(200) == 0 ? 3000 : 1));
      }
    }
    return text.toString();
  }
}
