package org.relicmc.io.series;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.table.HdfErrors;
import org.relicmc.io.table.NumpyHeader;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;

/** Opens a time series in the format that its first bytes show. */
public final class SeriesFiles {
  private SeriesFiles() {}

  /** Opens a series. The member names a data set or group of an HDF5 file, or is empty. */
  public static SeriesFile open(Path path, String member, Consumer<String> notes) {
    String text = TextFile.signature(path);
    if (HdfErrors.isHdf(path) || path.toString().matches(".*\\.(h5|hdf5?)")) {
      return HdfErrors.read(path, file -> HdfSeries.open(path, file, member, notes));
    } else if (!member.isEmpty()) {
      throw InputException.in(path, "it is not HDF5, so it has no data set '" + member + "'");
    } else if (text.startsWith("PK")) {
      throw InputException.in(
          path, "it is an archive; save the series with numpy.save, as one .npy file");
    }
    boolean numpy = text.startsWith(NumpyHeader.MAGIC) || path.toString().endsWith(".npy");
    return numpy ? NumpySeries.open(path) : TextSeries.open(path);
  }
}
