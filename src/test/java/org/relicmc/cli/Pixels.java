package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/**
 * One panel of a figure that has no PDF. Its labels cannot be read, so positions are fractions of
 * its frame, from the left and from the bottom, and a test finds the scale from marks that it
 * knows.
 */
final class Pixels {
  static final int BLUE = 0x0072B2;
  static final int VERMILION = 0xD55E00;
  static final int GREY = 0x808080;

  private static final int SHORTEST_SIDE = 150;

  private final BufferedImage image;
  private final Rectangle frame;

  /** A panel, counted from 0 in the order of reading. */
  Pixels(Path png, int panel) throws IOException {
    image = ImageIO.read(png.toFile());
    List<Rectangle> frames = new ArrayList<>();
    for (int y = 0; frames.size() <= panel; y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        Rectangle found = new Rectangle(x, y, darkRun(x, y, 1, 0), darkRun(x, y, 0, 1));
        if (Math.min(found.width, found.height) > SHORTEST_SIDE
            && frames.stream().noneMatch(found::intersects)) {
          frames.add(found);
        }
      }
    }
    frame = frames.get(panel);
  }

  private int darkRun(int x, int y, int dx, int dy) {
    int length = 0;
    while ((image.getRGB(x + length * dx, y + length * dy) & 0x808080) == 0) {
      length++;
    }
    return length;
  }

  /** Whether a pixel is mostly of a colour, which smoothing may have mixed with white. */
  private boolean has(int x, int y, int rgb) {
    int pixel = image.getRGB(x, y);
    return IntStream.of(0, 8, 16)
            .map(shift -> (pixel >> shift & 0xFF) - (rgb >> shift & 0xFF))
            .allMatch(
                lighter -> lighter >= 0 && lighter <= (255 - Math.min(rgb >> 16, rgb & 0xFF)) / 2)
        && (rgb != GREY || (pixel >> 16 & 0xFF) == (pixel & 0xFF));
  }

  private double height(double row) {
    return (frame.getMaxY() - 1.25 - row) / (frame.height - 1.5);
  }

  /** The mean height of a colour, at a fraction of the width. */
  double heightAt(double fraction, int rgb) {
    int x = (int) Math.round(frame.x + 0.25 + fraction * (frame.width - 1.5));
    int[] rows =
        IntStream.range(frame.y, frame.y + frame.height).filter(y -> has(x, y, rgb)).toArray();
    assertThat(rows).as("pixels of %06X at %s", rgb, fraction).isNotEmpty();
    return height(IntStream.of(rows).average().orElseThrow());
  }

  /** The mean height of the rows that a level line of a colour, perhaps dashed, runs along. */
  double level(int rgb) {
    return height(
        IntStream.range(frame.y + 3, frame.y + frame.height - 3)
            .filter(
                y ->
                    IntStream.range(frame.x, frame.x + frame.width)
                            .filter(x -> has(x, y, rgb))
                            .count()
                        > frame.width / 3)
            .average()
            .orElseThrow());
  }
}
