package io.relata.experiment.shared.benchmark;

import com.google.common.xml.XmlEscapers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Scores as bars with their intervals, in SVG. */
final class ScorePlot {
  private static final int LEFT = 290;
  private static final int SCALE = 400;
  private static final int TOP = 40;
  private static final int ROW = 34;
  private static final String AGENT_COLOUR = "#1f6fb5";
  private static final String PLANNER_COLOUR = "#e0a030";

  private ScorePlot() {}

  static String svg(BenchmarkResult result) {
    List<BenchmarkResult.Line> lines = new ArrayList<>(result.domains());
    lines.add(result.mean());
    int bottom = TOP + ROW * lines.size();
    StringBuilder svg =
        new StringBuilder(
            format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'"
                    + " font-family='sans-serif' font-size='13'>%n<rect width='100%%'"
                    + " height='100%%' fill='white'/>%n",
                LEFT + SCALE + 30, bottom + 30));
    for (int quarter = 0; quarter <= 4; quarter++) {
      int x = LEFT + quarter * SCALE / 4;
      svg.append(format("<path d='M%d %dV%d' stroke='#ddd'/>", x, TOP - 4, bottom))
          .append(text(x, bottom + 16, "middle", String.valueOf(quarter / 4.0)));
    }
    svg.append(bar(LEFT, 10, 12, AGENT_COLOUR))
        .append(text(LEFT + 18, 21, "start", "Relata"))
        .append(bar(LEFT + 100, 10, 12, PLANNER_COLOUR))
        .append(text(LEFT + 118, 21, "start", result.planner()));
    int y = TOP;
    for (BenchmarkResult.Line line : lines) {
      svg.append(text(LEFT - 8, y + 17, "end", line.name()))
          .append(score(line.agent(), y, AGENT_COLOUR))
          .append(score(line.planner(), y + 13, PLANNER_COLOUR));
      y += ROW;
    }
    return svg.append("</svg>\n").toString();
  }

  private static String score(BenchmarkResult.Score score, int y, String colour) {
    return bar(LEFT, y, SCALE * score.score(), colour)
        + format(
            "<path d='M%.1f %dH%.1f' stroke='black'/>%n",
            LEFT + SCALE * score.low(), y + 6, LEFT + SCALE * score.high());
  }

  private static String bar(int x, int y, double width, String colour) {
    return format("<rect x='%d' y='%d' width='%.1f' height='12' fill='%s'/>", x, y, width, colour);
  }

  private static String text(int x, int y, String anchor, String text) {
    return format(
        "<text x='%d' y='%d' text-anchor='%s'>%s</text>%n",
        x, y, anchor, XmlEscapers.xmlContentEscaper().escape(text));
  }

  @com.google.errorprone.annotations.FormatMethod
  private static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
