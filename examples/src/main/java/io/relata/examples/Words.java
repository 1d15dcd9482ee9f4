package io.relata.examples;

import io.relata.model.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text file's words, each with its line for a message. A {@code #} starts a comment. */
public final class Words {
  private static final long LARGEST_FILE = 16 << 20;

  private final Path file;
  private final Deque<Word> words = new ArrayDeque<>();
  private int line = 1;

  private record Word(String text, int line) {}

  public Words(Path file) {
    this.file = file;
    try {
      if (Files.size(file) > LARGEST_FILE) {
        throw new BadInputException(file + ": the file has over 16 MB");
      }
      List<String> lines =
          new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().toList();
      for (int i = 0; i < lines.size(); i++) {
        Matcher word =
            Pattern.compile("[^\\h:,;\\uFEFF]+").matcher(lines.get(i).replaceFirst("#.*", ""));
        while (word.find()) {
          words.add(new Word(word.group(), i + 1));
        }
      }
    } catch (IOException e) {
      throw new BadInputException(file + ": no such file, or it cannot be read", e);
    }
  }

  public boolean isEmpty() {
    return words.isEmpty();
  }

  /** Whether some word that is left is this, in any case. */
  public boolean has(String text) {
    return words.stream().anyMatch(word -> word.text().equalsIgnoreCase(text));
  }

  public String next(String meaning) {
    if (words.isEmpty()) {
      throw error("the file ends before " + meaning);
    }
    line = words.element().line();
    return words.remove().text();
  }

  /** Goes on to the next word that matches a pattern, in any case. */
  public void skipTo(String pattern) {
    while (!words.isEmpty() && !words.element().text().matches("(?i)" + pattern)) {
      next("");
    }
  }

  /** Goes past the line of the word that was read last. */
  public void skipLine() {
    while (!words.isEmpty() && words.element().line() == line) {
      words.remove();
    }
  }

  public double number(String meaning, double least, double most) {
    String text = next(meaning);
    double number =
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!(number >= least && number <= most)) {
      throw error(
          String.format(
              Locale.ROOT,
              "%s is '%.40s', but must be from %.0f to %.0f",
              meaning,
              text,
              least,
              most));
    }
    return number;
  }

  public int whole(String meaning, int least, int most) {
    double number = number(meaning, least, most);
    if (number != Math.rint(number)) {
      throw error(meaning + " is " + number + ", but must be whole");
    }
    return (int) number;
  }

  /** About the word that was read last. */
  public BadInputException error(String cause) {
    return new BadInputException(file + ":" + line + ": " + cause);
  }
}
