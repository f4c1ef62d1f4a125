package org.relicmc.report.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import javax.imageio.ImageIO;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.support.Seed;

class PngTest {
  /** Columns that repeat the row above, in runs that start and end everywhere. */
  @ParameterizedTest
  @CsvSource({"1, 1", "7, 3", "301, 200"})
  void imageIoReadsBackEveryPixel(int width, int height) throws IOException {
    UniformRandomProvider random = new Seed(1).stream();
    BufferedImage image = Png.canvas(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        image.setRGB(
            x, y, y > 0 && random.nextInt(y) > 0 ? image.getRGB(x, y - 1) : random.nextInt());
      }
    }
    byte[] png = Png.of(image);
    BufferedImage read = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(read.getRGB(0, 0, width, height, null, 0, width))
        .isEqualTo(image.getRGB(0, 0, width, height, null, 0, width));
    // ImageIO skips the checksums. That of the empty last chunk is the same in every PNG.
    assertThat(HexFormat.of().formatHex(png)).endsWith("49454e44ae426082");
  }
}
