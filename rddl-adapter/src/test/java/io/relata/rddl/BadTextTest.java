package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.model.Action;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          sum_{?t : thing} onn(?t)       # 20:29 # did you mean 'on'?
          sum_{?t : thng} on(?t)         # 20:22 # did you mean 'thing'?
          sum_{?t : thing} on(?t, ?t)    # 20:29 # takes 1 argument, not 2
          sum_{?c : colour} on(?c)       # 20:33 # must be thing, but this is colour
          on(?t)                         # 20:15 # unknown variable '?t'
          n-1                            # 20:12 # put spaces round the '-'
          n * 0,05                       # 20:17 # did you mean 0.05?
          Bernoulli(0,05)                # 20:12 # did you mean 0.05?
          1e3                            # 20:12 # did you mean 1000.0?
          if (n) then 1 else 0           # 20:15 # must be bool
          if (n > 0) then 1              # 20:29 # 'else'
          exp(1)                         # 20:12 # takes square brackets
          div[n, 2.0]                    # 20:19 # must be int
          @red + 1                       # 20:12 # but this is colour
          $f[?t](n)                      # 20:12 # calls to Python functions
          n \u2212 1                     # 20:14 # U+2212
          """)
  void anErrorHasItsPlaceItsLineAndAHint(String reward, String place, String hint) {
    assertThatThrownBy(() -> Problems.withReward(reward))
        .isInstanceOf(RddlException.class)
        .hasMessageStartingWith("domain.rddl:" + place + ": ")
        .hasMessageContainingAll(hint, "reward = " + reward);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          W(a) = 1.5;  # W(a) = 1,5;          # did you mean 1.5?
          W(a) = 1.5;  # W(b) = 1.5;          # contradicts
          on(b);       # on(bb);              # did you mean 'b'?
          on(b);       # n = 1.5;             # has type int
          horizon = 5; # horizon = 5; } policy p { # 'policy' blocks are not supported
          """)
  void anInstancesErrorIsLocatedThere(String good, String bad, String hint) {
    assertThatThrownBy(
            () ->
                Problems.load(
                    Problems.DOMAIN.replace("REWARD", "0"), Problems.INSTANCE.replace(good, bad)))
        .hasMessageFindingMatch("^instance.rddl:\\d+:\\d+: ")
        .hasMessageContaining(hint);
  }

  @Test
  void aCycleIsSpelledOut() {
    assertThatThrownBy(
            () ->
                Problems.with(
                    "x : { interm-fluent, int }; y : { interm-fluent, int };", "x = y; y = x;", ""))
        .hasMessageContainingAll("domain.rddl:18:", "x reads y reads x");
  }

  @Test
  void aFileCutShortAnywhereIsALocatedError() {
    String whole = Problems.DOMAIN.replace("REWARD", "Bernoulli(0.5)").strip();
    for (int length = 0; length < whole.length(); length++) {
      String part = whole.substring(0, length);
      assertThatThrownBy(() -> RddlDomain.parse("cut.rddl", part))
          .isInstanceOf(RddlException.class)
          .hasMessageFindingMatch("^cut.rddl:\\d+:\\d+: ");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {"(#)", "-#", "abs[#]", "n + #", "if (true) then 1 else #"})
  void nestingPastTheLimitIsRefused(String before, String after) {
    String reward =
        (before + " ").repeat(50_000) + "1" + Objects.toString(after, "").repeat(50_000);
    assertThatThrownBy(() -> Problems.withReward(reward))
        .hasMessageContainingAll("domain.rddl:20:", "deeper than the limit");
  }

  @Test
  void switchesOnSwitchesCannotGrowWithoutBound() {
    String subject = "paint(?t)";
    for (int i = 0; i < 60; i++) {
      subject =
          "switch (" + subject + ") { case @red : @green, case @green : @blue, case @blue : @red }";
    }
    String reward = "exists_{?t : thing} [@red == " + subject + "]";
    assertThatThrownBy(() -> Problems.withReward(reward))
        .hasMessageContainingAll("domain.rddl:20:", "interm-fluent");
  }

  @Test
  void whatIsOddButLegalGetsAWarning() {
    assertThat(Problems.withReward("sum_{?t : thing} [W(?t)] + 1").domain().warnings())
        .singleElement()
        .asString()
        .contains("domain.rddl:20:37", "runs on past its bracket");
    assertThat(
            Problems.load(
                    Problems.DOMAIN.replace("REWARD", "0").replace("domain test", "domain other"),
                    Problems.INSTANCE)
                .warnings())
        .first()
        .asString()
        .contains("names the domain 'test'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void blocksReadAlikeInOneFileOrThreeHoweverTheyWereSaved(String charset, @TempDir Path folder)
      throws IOException {
    String domain =
        "// caf\u00e9\n" + Problems.DOMAIN.replace("REWARD", "sum_{?t : thing} [W(?t) * on(?t)]");
    int split = Problems.INSTANCE.indexOf("instance one");
    Map<String, String> files =
        Map.of(
            "all.txt",
            domain + Problems.INSTANCE,
            "domain.rddl",
            domain,
            "nf.rddl",
            Problems.INSTANCE.substring(0, split),
            "instance.rddl",
            Problems.INSTANCE.substring(split));
    // An encoding is not guessed, so only comments may hold what is not Unicode.
    char space = charset.contains("UTF") ? '\u00a0' : ' ';
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(
          folder.resolve(file.getKey()),
          file.getValue().replace('\n', '\r').replace(' ', space),
          Charset.forName(charset));
    }
    for (RddlInstance instance :
        List.of(
            RddlDomain.load(folder.resolve("all.txt")).instance(),
            RddlDomain.load(folder.resolve("domain.rddl"))
                .instance(folder.resolve("instance.rddl")))) {
      assertThat(instance.newSimulator(Constraints.ENFORCE).step(Action.noop())).isEqualTo(-2);
    }
  }
}
