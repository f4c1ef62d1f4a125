package org.relicmc.io.series;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.table.NumpyHeader;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;

/** Opens a time series in the format that its first bytes show. */
public final class SeriesFiles {
  private SeriesFiles() {}

  /** With the name of a data set or group inside an HDF5 file, or an empty string. */
  public static SeriesFile open(Path path, String member, Consumer<String> notes) {
    byte[] start;
    try (InputStream in = Files.newInputStream(path)) {
      start = in.readNBytes(8);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (text.startsWith("\u0089HDF") || path.toString().matches(".*\\.(h5|hdf5?)")) {
      return HdfSeries.open(path, member, notes);
    } else if (!member.isEmpty()) {
      throw InputException.at(path, 0, "it is not HDF5, so it has no data set '" + member + "'");
    } else if (text.startsWith("PK")) {
      throw InputException.at(
          path, 0, "it is an archive; save the series with numpy.save, as one .npy file");
    }
    return NumpyHeader.begins(start) || path.toString().endsWith(".npy")
        ? NumpySeries.open(path)
        : TextSeries.open(path);
  }
}
