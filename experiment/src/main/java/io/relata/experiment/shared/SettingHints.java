package io.relata.experiment.shared;

import com.google.common.collect.Lists;
import io.relata.model.shared.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;

/** Guesses which setting an unknown key stands for. */
final class SettingHints {
  // What other libraries call them.
  private static final Map<String, String> OTHER_NAMES =
      Map.of(
          "gamma",
          "discount",
          "gaelambda",
          "lambda",
          "entcoef",
          "entropyweight",
          "vfcoef",
          "valueweight",
          "batchsize",
          "minibatchsize",
          "cliprange",
          "clip");

  private SettingHints() {}

  static String forKey(String key, Set<String> known) {
    String section = key.substring(0, key.lastIndexOf('.') + 1);
    List<String> siblings =
        known.stream().filter(name -> !section.isEmpty() && name.startsWith(section)).toList();
    String word = plain(key);
    Optional<String> meant =
        (siblings.isEmpty() ? known : siblings)
            .stream()
                .filter(
                    name ->
                        plain(name).equals(OTHER_NAMES.getOrDefault(word, word))
                            || (word.length() > 1 && initials(name).equals(word))
                            || name.startsWith(key + "."))
                .findFirst();
    // Only the last parts are compared, or a long section would make any two look near.
    List<String> leaves = Lists.transform(siblings, name -> name.substring(section.length()));
    String near =
        meant
            .map(name -> "; did you mean '" + name + "'?")
            .orElseGet(
                () ->
                    siblings.isEmpty()
                        ? Suggestions.didYouMean(key, known)
                        : Suggestions.didYouMean(key.substring(section.length()), leaves)
                            .replaceFirst("'", Matcher.quoteReplacement("'" + section)));
    return !near.isEmpty()
        ? near
        : siblings.isEmpty()
            ? "; 'relata config' lists them all"
            : "; after '" + section + "' can come " + String.join(", ", leaves);
  }

  /** A key's last part, without its case and its separators. */
  private static String plain(String key) {
    return key.replaceAll(".*\\.|[-_]", "").toLowerCase(Locale.ROOT);
  }

  /** Such as lr for ppo.learningRate. */
  private static String initials(String key) {
    return plain(key.replaceAll("(?<=[^.])[a-z]", ""));
  }
}
