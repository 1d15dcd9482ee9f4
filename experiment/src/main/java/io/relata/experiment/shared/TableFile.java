package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table with a header, separated by tabs, semicolons or commas. Its columns have no case. */
public final class TableFile {
  // Before exactly three digits, a comma could also mark thousands.
  private static final Pattern DECIMAL_COMMA = Pattern.compile("^(-?\\d+),(?!\\d{3}$)(\\d+)$");

  private static final CsvMapper CSV =
      CsvMapper.builder()
          .enable(CsvParser.Feature.WRAP_AS_ARRAY, CsvParser.Feature.TRIM_SPACES)
          .build();

  private final Path file;
  // By line, after the header.
  private final Map<Integer, List<String>> rows = new LinkedHashMap<>();
  private final List<String> header;

  /** The header is the first line with a column. The others are named for a message. */
  public TableFile(Path file, String column, String allColumns) {
    this.file = file;
    List<String> lines = TextFiles.read(file).lines().toList();
    int first = Iterables.indexOf(lines, line -> line.toLowerCase(Locale.ROOT).contains(column));
    if (first < 0) {
      throw new BadInputException(file + ": no header with " + allColumns);
    }
    char separator =
        Stream.of('\t', ';')
            .filter(mark -> lines.get(first).indexOf(mark) >= 0)
            .findFirst()
            .orElse(',');
    int line = first + 1;
    try (MappingIterator<List<String>> records =
        CSV.readerForListOf(String.class)
            .with(CsvSchema.emptySchema().withColumnSeparator(separator))
            .readValues(String.join("\n", lines.subList(first, lines.size())))) {
      header =
          records.nextValue().stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
      while (records.hasNextValue()) {
        line = first + records.getCurrentLocation().getLineNr();
        rows.put(line, records.nextValue().stream().map(String::strip).toList());
      }
    } catch (IOException e) {
      throw new BadInputException(
          file + ":" + line + ": a quote is not closed, or text follows it", e);
    }
  }

  /**
   * Writes rows atomically. Text that a spreadsheet would take for a formula starts with an
   * apostrophe.
   */
  public static void write(Path file, char separator, List<List<?>> rows) throws IOException {
    AtomicFiles.write(
        file,
        CSV.writer(CsvSchema.emptySchema().withColumnSeparator(separator))
            .with(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
            .writeValueAsString(
                Lists.transform(rows, row -> Lists.transform(row, TableFile::written))));
  }

  private static Object written(Object cell) {
    return cell instanceof Number
        ? cell
        : cell.toString().replaceFirst("^(?=\\s*[=+@-]|[\\t\\r])", "'");
  }

  public List<String> header() {
    return header;
  }

  /** Reads the rows that are not empty, and puts the place before any complaint. */
  public <T> List<T> read(Function<Row, T> reader) {
    return rows.entrySet().stream()
        .filter(row -> !row.getValue().stream().allMatch(String::isEmpty))
        .map(
            row ->
                JsonText.at(
                    file + ":" + row.getKey(), () -> reader.apply(new Row(header, row.getValue()))))
        .toList();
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

    public String cell(String column) {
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
