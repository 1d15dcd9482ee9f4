package io.relata.experiment.benchmark;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The returns of no-op, random and a planner on one test instance. */
record Reference(String domain, String instance, Estimate noop, Estimate random, Estimate planner) {
  // Before exactly three digits, a comma could also mark thousands.
  private static final Pattern DECIMAL_COMMA = Pattern.compile("^(-?\\d+),(?!\\d{3}$)(\\d+)$");

  /** A mean return and its standard error. */
  record Estimate(double mean, double standardError) {
    double draw(RandomGenerator generator) {
      return mean + standardError * generator.nextGaussian();
    }
  }

  /**
   * The rows of a table with a header, separated by tabs, semicolons or commas; and the planner's
   * name.
   */
  record Sheet(String planner, List<Reference> rows) {}

  static Sheet read(Path file) {
    List<String> lines = TextFiles.read(file).lines().toList();
    int first =
        Iterables.indexOf(lines, line -> line.toLowerCase(Locale.ROOT).contains("noop_mean"));
    if (first < 0) {
      throw new BadInputException(
          file
              + ": no header with domain, instance, noop_mean, noop_se, random_mean, random_se,"
              + " <planner>_mean and <planner>_se");
    }
    char separator =
        Stream.of('\t', ';')
            .filter(mark -> lines.get(first).indexOf(mark) >= 0)
            .findFirst()
            .orElse(',');
    Splitter cells =
        Splitter.on(separator).trimResults(CharMatcher.whitespace().or(CharMatcher.is('"')));
    List<String> header = cells.splitToList(lines.get(first).toLowerCase(Locale.ROOT));
    String planner =
        header.stream()
            .filter(name -> name.endsWith("_mean") && !name.matches("(noop|random)_mean"))
            .findFirst()
            .orElse("planner_mean")
            .replaceFirst("_mean$", "");
    List<Reference> rows = new ArrayList<>();
    for (int line = first + 1; line < lines.size(); line++) {
      List<String> row = cells.splitToList(lines.get(line));
      if (!row.stream().allMatch(String::isEmpty)) {
        rows.add(
            JsonText.at(
                file + ":" + (line + 1),
                () ->
                    new Reference(
                        name(header, row, "domain"),
                        name(header, row, "instance"),
                        estimate(header, row, "noop"),
                        estimate(header, row, "random"),
                        estimate(header, row, planner))));
      }
    }
    return new Sheet(planner, rows);
  }

  private static String name(List<String> header, List<String> row, String column) {
    String text = cell(header, row, column);
    if (text.isEmpty()) {
      throw new BadInputException(column + " is empty");
    }
    return text;
  }

  private static Estimate estimate(List<String> header, List<String> row, String player) {
    return new Estimate(number(header, row, player + "_mean"), number(header, row, player + "_se"));
  }

  private static double number(List<String> header, List<String> row, String column) {
    String text = cell(header, row, column);
    Double number =
        Doubles.tryParse(DECIMAL_COMMA.matcher(text.replace('\u2212', '-')).replaceFirst("$1.$2"));
    if (number == null || !Double.isFinite(number)) {
      throw new BadInputException(
          column + " is '" + text + "', but must be a number such as -1234.5");
    }
    return number;
  }

  private static String cell(List<String> header, List<String> row, String column) {
    int index = header.indexOf(column);
    if (index < 0
        || row.size() < header.size()
        || row.stream().skip(header.size()).anyMatch(extra -> !extra.isEmpty())) {
      throw new BadInputException(
          index < 0
              ? "the header has no column " + column
              : "the row has " + row.size() + " cells, but the header " + header.size());
    }
    return row.get(index);
  }
}
