package org.relicmc.io.runfile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.input.Chain;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveFamily;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.DataFile;
import org.relicmc.input.KeyFiles;
import org.relicmc.input.SeriesSource;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainInput;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.series.SeriesFiles;
import org.relicmc.io.table.CurveFile;
import org.relicmc.io.table.FamilyFile;
import org.relicmc.io.table.TableFile;
import org.relicmc.io.yaml.Node;
import org.relicmc.numerics.Curve;

/** Opens the files that one key of a run file names. */
record SectionFiles(Section section, String key, RunFileContext context) implements KeyFiles {
  /** FILE:DATASET, where the colon of a Windows drive does not count. */
  private static final Pattern INSIDE_HDF = Pattern.compile("(.{2,}):([^:]+)");

  /** A file of a series, and the data set in it that is meant, or an empty string. */
  private record Member(Path path, String name) {
    InputFile holding(List<double[]> columns) {
      return InputFile.of(path, name, columns);
    }
  }

  @Override
  public boolean isText() {
    Node.Scalar name = section.scalar(key);
    return !name.text().matches("(?is).*\\.(h5|hdf5?|nc|json)(\\.gz)?")
        && Files.isRegularFile(context.resolve(name));
  }

  @Override
  public DataFile table() {
    return table(section.scalar(key), file -> section.keep(key, file));
  }

  /** The table that a value names, which gives its entry in the settings once it is used. */
  private DataFile table(Node.Scalar name, Consumer<InputFile> used) {
    Path file = context.locate(name);
    return new TableFile(
        file,
        context.notes::add,
        context.warnings::add,
        columns -> used.accept(InputFile.of(file, "", columns)));
  }

  @Override
  public Chain chain(List<String> columns, double burnIn) {
    Path path = context.resolve(section.scalar(key));
    ChainFiles files = ChainFiles.read(List.of(path), new ChainRequest(burnIn, 0));
    context.inputs.addAll(files.inputs());
    context.notes.addAll(files.findings().notes());
    Chain chain =
        ChainInput.select(files, columns, context.effort.workers(), context.warnings::add);
    section.keep(key, InputFile.ofChains(path, chain));
    return chain;
  }

  @Override
  public List<Curve> curves(CurveQuantity quantity) {
    CurveColumns chosen = CurveColumns.read(section, quantity, List.of());
    List<Curve> curves = new ArrayList<>();
    List<InputFile> files = new ArrayList<>();
    for (Node.Scalar name : section.scalars(key)) {
      DataFile table = table(name, file -> files.add(file.carried(context.isIncluded(name))));
      curves.add(CurveFile.read(table, chosen));
    }
    section.keepEach(key, files);
    return curves;
  }

  @Override
  public CurveFamily family(CurveQuantity quantity, List<String> parameters) {
    DataFile table = table(section.scalar(key), file -> section.keep(key, file.carried(true)));
    return FamilyFile.read(table, CurveColumns.read(section, quantity, parameters));
  }

  @Override
  public SeriesSource series() {
    List<Member> members = section.scalars(key).stream().map(this::member).toList();
    if (context.effort.workers().threads() > 1) {
      members.forEach(member -> Provenance.prepare(member.path()));
    }
    Consumer<String> note = context.notes::add;
    return new SeriesSource(
        members.stream().map(m -> SeriesFiles.open(m.path(), m.name(), note)).toList(),
        note,
        columns -> section.keepEach(key, members.stream().map(m -> m.holding(columns)).toList()),
        context.effort);
  }

  private Member member(Node.Scalar name) {
    Matcher inside = INSIDE_HDF.matcher(name.text());
    boolean split = inside.matches() && !context.exists(name);
    Path file = context.locate(split ? new Node.Scalar(name.location(), inside.group(1)) : name);
    return new Member(file, split ? inside.group(2) : "");
  }
}
