package io.relata.examples;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Lines, boxes and circles in the unit square, as SVG. */
public final class Sketch {
  private final StringBuilder svg =
      new StringBuilder(
          "<svg xmlns='http://www.w3.org/2000/svg' width='520' height='520' viewBox='-60 -60 1120"
              + " 1120' stroke-linecap='round' stroke-linejoin='round'>\n"
              + "<rect x='-60' y='-60' width='1120' height='1120' fill='white'/>\n");

  public static String colour(int index) {
    return "hsl(" + index * 137 % 360 + ",65%,45%)";
  }

  public void line(List<Point2D> points, String colour, double width, double opacity) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<polyline points='%s' fill='none' stroke='%s' stroke-width='%.1f' opacity='%.2f'/>%n",
            points.stream()
                .map(
                    point ->
                        Math.round(1000 * point.getX()) + "," + Math.round(1000 * point.getY()))
                .collect(Collectors.joining(" ")),
            colour,
            width,
            opacity));
  }

  public void box(Rectangle2D area, String fill) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s' stroke='white'"
                + " stroke-width='0.5'/>%n",
            1000 * area.getX(),
            1000 * area.getY(),
            1000 * area.getWidth(),
            1000 * area.getHeight(),
            fill));
  }

  /** Ends at a point. */
  public void label(Point2D end, long number) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x='%.0f' y='%.0f' font-family='sans-serif' font-size='26' text-anchor='end'"
                + " dominant-baseline='middle'>%d</text>%n",
            1000 * end.getX(),
            1000 * end.getY(),
            number));
  }

  public void circle(Point2D centre, double radius, String fill, String outline) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<circle cx='%.0f' cy='%.0f' r='%.0f' fill='%s' stroke='%s' stroke-width='3'/>%n",
            1000 * centre.getX(),
            1000 * centre.getY(),
            1000 * radius,
            fill,
            outline));
  }

  public void save(Path file) throws IOException {
    Files.writeString(file, svg + "</svg>\n");
  }
}
