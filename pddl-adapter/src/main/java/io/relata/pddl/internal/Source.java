package io.relata.pddl.internal;

import io.relata.pddl.shared.LocatedException;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A file's text, with what messages call it. */
public record Source(String name, String text) {
  private static final int DEEPEST = 200;

  public static Source of(Path file) {
    return new Source(TextFiles.name(file), TextFiles.readSource(file));
  }

  public LocatedException error(int offset, String cause) {
    return LocatedException.at(name, text, offset, cause);
  }

  /** All that is at the top level, as one list. Words come in lower case. */
  public Node read() {
    Deque<Node> open = new ArrayDeque<>();
    Node top = Node.list(this, 0);
    open.push(top);
    // A large problem repeats a few hundred names a million times.
    Map<String, String> words = new HashMap<>();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == ';') {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (c == '(') {
        if (open.size() > DEEPEST) {
          throw error(at, "brackets are nested more than " + DEEPEST + " deep");
        }
        Node list = Node.list(this, at);
        open.element().items().add(list);
        open.push(list);
      } else if (c == ')') {
        if (open.size() == 1) {
          throw error(at, "this ')' closes nothing");
        }
        open.pop();
      } else if (!isBlank(c)) {
        int end = endOfWord(at);
        String word =
            words.computeIfAbsent(text.substring(at, end), raw -> raw.toLowerCase(Locale.ROOT));
        if (word.indexOf(TextFiles.UNREADABLE) >= 0) {
          throw error(at, TextFiles.NOT_UTF8);
        }
        open.element().items().add(Node.word(this, at, word));
        at = end - 1;
      }
    }
    if (open.size() > 1) {
      throw open.element().error("this '(' is never closed");
    }
    return top;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && Character.isWhitespace(c));
  }

  private int endOfWord(int start) {
    int end = start + 1;
    while (end < text.length()
        && !isBlank(text.charAt(end))
        && "();?".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  /** The {@code (define (KIND name) ...)}. A file may hold both a domain and a problem. */
  Node definition(String kind) {
    List<Node> forms = read().items();
    List<Node> found =
        forms.stream()
            .filter(form -> form.is("define") && form.size() > 1 && form.get(1).is(kind))
            .toList();
    if (found.isEmpty()) {
      throw error(0, "expected (define (" + kind + " NAME) ...), but the file has none");
    }
    if (found.size() > 1) {
      throw found.get(1).error("a second " + kind + "; give each a file of its own");
    }
    for (Node form : forms) {
      // Other forms are Lisp's, such as (in-package "PDDL").
      boolean isList = !form.isWord() && form.size() > 0 && form.get(0).isWord();
      if (form.isWord() ? form.word().startsWith(":") : isList && form.head().startsWith(":")) {
        throw form.error(
            "this stands outside the (define ...); a ')' too many has closed that early");
      }
    }
    return found.get(0);
  }

  /** A quick look, which finds no errors. */
  public boolean defines(String kind) {
    return Pattern.compile("(?im)^[^;\\n]*?\\(\\s*+" + kind + "\\s++[^()\\s]++\\s*+\\)")
        .matcher(text)
        .find();
  }
}
