package io.relata.analysis;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import io.relata.analysis.SymbolicSolution.Axis;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Rows of charts in one SVG: lines over one axis, or heat maps side by side over two. */
final class Charts {
  private static final int MARGIN = 80;
  private static final int WIDTH = 400;
  private static final int HEIGHT = 260;
  private static final int TOP = 40;
  private static final int ROW = TOP + HEIGHT + 50;
  private static final int TICKS = 4;
  private static final List<String> COLOURS = List.of("#1f6fb5", "#e0801a");

  private final List<Axis> axes;
  private final int side;
  private final List<String> names;
  private final StringBuilder svg = new StringBuilder();
  private int rows;

  /** Each series has {@code side} samples along each axis, the first axis running fastest. */
  Charts(List<Axis> axes, int side, List<String> names) {
    this.axes = axes;
    this.side = side;
    this.names = names;
  }

  /** The series of a row share one scale. NaN is left blank. */
  void add(String title, double[][] series) {
    DoubleSummaryStatistics all =
        Arrays.stream(series)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    double least = all.getCount() == 0 ? 0 : all.getMin();
    double span = all.getMax() - least > 1e-6 * (1 + Math.abs(least)) ? all.getMax() - least : 1;
    for (int i = 0; i < series.length; i++) {
      double[] shares = Arrays.stream(series[i]).map(sample -> (sample - least) / span).toArray();
      write(
          "<g transform='translate(%d %d)'>%n",
          MARGIN + (axes.size() == 1 ? 0 : i * (WIDTH + MARGIN)), TOP + rows * ROW);
      if (axes.size() == 2) {
        heatMap(shares);
        frame(
            title
                + ", "
                + names.get(i)
                + ": "
                + number(least)
                + " (light) to "
                + number(least + span)
                + " (dark)",
            axes.get(1).from(),
            axes.get(1).to());
        write("<g transform='rotate(-90)'>");
        text(-HEIGHT / 2, -58, "middle", axes.get(1).fluent().toString(), "black");
        write("</g>");
      } else {
        if (i == 0) {
          frame(title, least, least + span);
        }
        line(shares, COLOURS.get(i));
        text(WIDTH - 50 * (series.length - 1 - i), -10, "end", names.get(i), COLOURS.get(i));
      }
      write("</g>%n");
    }
    rows++;
  }

  String svg() {
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif'"
            + " font-size='13'>%n<rect width='100%%' height='100%%' fill='white'/>%n%s</svg>%n",
        (axes.size() == 1 ? 1 : names.size()) * (WIDTH + MARGIN) + 30,
        rows * ROW,
        svg);
  }

  private void frame(String title, double bottom, double top) {
    Axis across = axes.get(0);
    write("<rect width='%d' height='%d' fill='none' stroke='#bbb'/>%n", WIDTH, HEIGHT);
    text(0, -10, "start", title, "black");
    text(WIDTH / 2, HEIGHT + 36, "middle", across.fluent().toString(), "black");
    for (int tick = 0; tick <= TICKS; tick++) {
      text(
          WIDTH * tick / TICKS,
          HEIGHT + 18,
          "middle",
          number(across.from() + (across.to() - across.from()) * tick / TICKS),
          "#555");
      text(
          -6,
          HEIGHT + 4 - HEIGHT * tick / TICKS,
          "end",
          number(bottom + (top - bottom) * tick / TICKS),
          "#555");
    }
  }

  private void line(double[] shares, String colour) {
    write("<path fill='none' stroke-width='2' stroke='%s' d='", colour);
    for (int i = 0; i < side; i++) {
      if (Double.isFinite(shares[i])) {
        write(
            "%s%.1f %.1f",
            i > 0 && Double.isFinite(shares[i - 1]) ? "L" : "M",
            (double) WIDTH * i / (side - 1),
            HEIGHT * (1 - shares[i]));
      }
    }
    write("'/>%n");
  }

  private void heatMap(double[] shares) {
    write(
        "<g shape-rendering='crispEdges' transform='scale(%f %f)'>",
        (double) WIDTH / side, (double) HEIGHT / side);
    for (int i = 0; i < shares.length; i++) {
      if (Double.isFinite(shares[i])) {
        write(
            "<rect x='%d' y='%d' width='1' height='1' fill='hsl(208,70%%,%.0f%%)'/>",
            i % side, side - 1 - i / side, 92 - 72 * shares[i]);
      }
    }
    write("</g>%n");
  }

  private void text(int x, int y, String anchor, String text, String colour) {
    write(
        "<text x='%d' y='%d' text-anchor='%s' fill='%s'>%s</text>%n",
        x, y, anchor, colour, XmlEscapers.xmlContentEscaper().escape(text));
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.abs(value) < 1e-6 ? 0 : value)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  @FormatMethod
  private void write(String template, Object... values) {
    svg.append(String.format(Locale.ROOT, template, values));
  }
}
