package io.relata.experiment.shared;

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
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table with a header, separated by tabs, semicolons or commas. Its columns have no case. */
public final class TableFile {
  // Before exactly three digits, a comma could also mark thousands.
  private static final Pattern DECIMAL_COMMA = Pattern.compile("^(-?\\d+),(?!\\d{3}$)(\\d+)$");

  private final Path file;
  private final List<String> lines;
  private final int first;
  private final Splitter cells;
  private final List<String> header;

  /** The header is the first line with a column. The others are named for a message. */
  public TableFile(Path file, String column, String allColumns) {
    this.file = file;
    lines = TextFiles.read(file).lines().toList();
    first = Iterables.indexOf(lines, line -> line.toLowerCase(Locale.ROOT).contains(column));
    if (first < 0) {
      throw new BadInputException(file + ": no header with " + allColumns);
    }
    char separator =
        Stream.of('\t', ';')
            .filter(mark -> lines.get(first).indexOf(mark) >= 0)
            .findFirst()
            .orElse(',');
    cells = Splitter.on(separator).trimResults(CharMatcher.whitespace().or(CharMatcher.is('"')));
    header = cells.splitToList(lines.get(first).toLowerCase(Locale.ROOT));
  }

  public List<String> header() {
    return header;
  }

  /** Reads the rows that are not empty, and puts the place before any complaint. */
  public <T> List<T> read(Function<Row, T> reader) {
    List<T> rows = new ArrayList<>();
    for (int line = first + 1; line < lines.size(); line++) {
      List<String> row = cells.splitToList(lines.get(line));
      if (!row.stream().allMatch(String::isEmpty)) {
        rows.add(JsonText.at(file + ":" + (line + 1), () -> reader.apply(new Row(header, row))));
      }
    }
    return rows;
  }

  /** One line's cells. */
  public record Row(List<String> header, List<String> cells) {
    public String name(String column) {
      String text = cell(column);
      if (text.isEmpty()) {
        throw new BadInputException(column + " is empty");
      }
      return text;
    }

    public double number(String column) {
      String text = cell(column);
      Double number =
          Doubles.tryParse(
              DECIMAL_COMMA.matcher(text.replace('\u2212', '-')).replaceFirst("$1.$2"));
      if (number == null || !Double.isFinite(number)) {
        throw new BadInputException(
            column + " is '" + text + "', but must be a number such as -1234.5");
      }
      return number;
    }

    private String cell(String column) {
      int index = header.indexOf(column);
      if (index < 0
          || cells.size() < header.size()
          || cells.stream().skip(header.size()).anyMatch(extra -> !extra.isEmpty())) {
        throw new BadInputException(
            index < 0
                ? "the header has no column " + column
                : "the row has " + cells.size() + " cells, but the header " + header.size());
      }
      return cells.get(index);
    }
  }
}
