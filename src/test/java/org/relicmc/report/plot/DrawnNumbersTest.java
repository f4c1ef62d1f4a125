package org.relicmc.report.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.density.Region;
import org.relicmc.support.Numbers;

/** The file beside a figure holds each mark, in the units of its axes. */
class DrawnNumbersTest {
  private static final double[] X = {1, 10};

  /** The rows of a chart's file, with the numbers to six digits. */
  private static List<String> rows(ChartBuilder chart) throws IOException {
    Scale x = Scale.between("f\\,[Hz]", true, 1, 10);
    Sheet.Chart built = chart.build("", x, Scale.between("y", false, 0, 5));
    DrawnNumbers numbers = new DrawnNumbers();
    new Sheet(List.of(new ChartBuilder().build("", x, x), built), 1, 200, 100)
        .draw(Png.canvas(1, 1).createGraphics(), numbers);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    numbers.writeTo(out);
    List<String> lines = out.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(lines.get(0)).isEqualTo("panel,x_label,y_label,series,mark,piece,x,y");
    return lines.stream()
        .skip(1)
        .map(
            line ->
                Pattern.compile("-?\\d\\.\\d+e[+-]\\d+")
                    .matcher(line)
                    .replaceAll(n -> Numbers.brief(Double.parseDouble(n.group()))))
        .map(line -> line.replace("2,f [Hz],y,", ""))
        .toList();
  }

  @Test
  void marksAreNamedByTheLegendOrByTheirChart() throws IOException {
    ChartBuilder chart = new ChartBuilder();
    chart
        .legend()
        .area("Ω, 68%", Pen.INNER)
        .line("solid", Pen.POSTERIOR)
        .dot("open", Pen.BLUE, false);
    chart.band(Pen.INNER, X, new double[] {1, 2}, new double[] {3, 40});
    chart.line(Pen.POSTERIOR, X, new double[] {2, Double.NaN});
    chart.named("dashed").horizontal(Pen.POSTERIOR.dashes(), 4);
    chart.horizontal(Pen.GUIDE, Double.NaN);
    chart.dots(Pen.BLUE, X, X, 1, false);
    chart.draw(axes -> axes.limit(Pen.BLUE, 2, 3));
    assertThat(rows(chart))
        .containsExactly(
            "Ω 68%,lower,1,1,1",
            "Ω 68%,lower,1,10,2",
            "Ω 68%,upper,1,1,3",
            "Ω 68%,upper,1,10,40",
            "solid,line,1,1,2",
            "solid,line,1,10,nan",
            "dashed,line,1,1,4",
            "dashed,line,1,10,4",
            "open,point,1,1,1",
            "open,point,2,10,10",
            ",limit,1,2,3");
  }

  @Test
  void aRegionIsTakenOffItsLogarithmicAxis() throws IOException {
    double[][] ring = {{0, 1}, {Math.log(2), 1}, {Math.log(4), 3}, {0, 1}};
    ChartBuilder chart = new ChartBuilder();
    chart
        .named("=SUM(A1)")
        .draw(axes -> axes.fill(Pen.INNER, Pen.GUIDE, new Region(List.<double[][]>of(ring))));
    assertThat(rows(chart))
        .map(row -> row.replace("'=SUM(A1),outline,1,", ""))
        .containsExactly("2,1", "4,3", "1,1", "2,1");
  }
}
