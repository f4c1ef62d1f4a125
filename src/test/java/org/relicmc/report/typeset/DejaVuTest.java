package org.relicmc.report.typeset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import org.junit.jupiter.api.Test;
import org.relicmc.support.Resources;

class DejaVuTest {
  /** Java's own reader, at the size at which its lengths are the font's whole units. */
  @Test
  void widthsAndOutlinesAreThoseThatJavaReads() throws Exception {
    String text = "Ω é−1.5 ×fi";
    byte[] file = Resources.bytes("/net/sf/jasperreports/fonts/dejavu/DejaVuSerif-Italic.ttf");
    GlyphVector theirs =
        Font.createFont(Font.TRUETYPE_FONT, new ByteArrayInputStream(file))
            .deriveFont(2048f)
            .createGlyphVector(new FontRenderContext(null, true, true), text);
    assertThat(2048 * DejaVu.ITALIC.advance(text))
        .isCloseTo(theirs.getLogicalBounds().getWidth(), within(0.5));
    Area expected = new Area(theirs.getOutline());
    Area ours =
        new Area(
            AffineTransform.getScaleInstance(2048, 2048)
                .createTransformedShape(DejaVu.ITALIC.outline(text)));
    Rectangle2D box = expected.getBounds2D();
    int inside = 0;
    for (double x = box.getMinX(); x < box.getMaxX(); x += 101) {
      for (double y = box.getMinY(); y < box.getMaxY(); y += 101) {
        // A square of four units is far thinner than any stroke.
        if (expected.contains(x - 2, y - 2, 4, 4)) {
          inside++;
          assertThat(ours.contains(x, y)).isTrue();
        } else if (ours.contains(x, y)) {
          assertThat(expected.intersects(x - 2, y - 2, 4, 4)).isTrue();
        }
      }
    }
    assertThat(inside).isGreaterThan(100);
  }

  @Test
  void theSystemStandsInOnlyForWhatItLacks() {
    assertThat(Typeface.of("σ", true)).isSameAs(DejaVu.ITALIC);
    assertThat(Typeface.of("天", false)).isSameAs(SystemFont.SERIF);
    assertThat(MathText.of("天琴", 10).width()).isPositive();
  }
}
