package io.relata.cli.internal.display;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.relata.data.shared.JsonText;
import io.relata.experiment.RunResult;
import io.relata.experiment.TestResult;
import io.relata.experiment.shared.ResultJson;
import io.relata.policy.Choice;
import io.relata.rl.Returns;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** What {@code relata train} prints at its end. */
public final class RunSummary {
  private RunSummary() {}

  /** The tests are on the training instances unless some were named. */
  public static void print(
      RunResult result, Choice choice, boolean hasNamedTests, Console console) {
    boolean plans = !result.methods().isEmpty();
    ObjectNode json = ResultJson.of(result.metrics());
    for (TestResult test : result.tests()) {
      ObjectNode entry = ResultJson.of(test.instance(), test.agent());
      ResultJson.putBaselines(entry, test.baselines());
      if (plans) {
        entry.put("solved", test.method().isPresent());
        test.method().ifPresent(method -> entry.put("method", JsonText.name(method)));
      }
      json.withArrayProperty("test").add(entry);
    }
    result
        .methods()
        .forEach(method -> json.withArrayProperty("methods").add(JsonText.name(method)));
    result.warnings().forEach(warning -> json.withArrayProperty("warnings").add(warning));

    String summary =
        !result.finished()
            ? "Interrupted after " + result.metrics().steps() + " steps; continue with --resume."
            : plans ? ofPlanner(result) : ofPolicy(result, choice, hasNamedTests);
    String text = String.join("\n", Iterables.concat(result.warnings(), List.of(summary)));
    if (console.wantsJson()) {
      console.say(text);
    }
    console.result(json, text);
  }

  private static String ofPolicy(RunResult result, Choice choice, boolean hasNamedTests) {
    Set<String> own = result.tests().get(0).baselines().keySet();
    Table table =
        new Table(
            Streams.concat(
                    Stream.of(hasNamedTests ? "test instance" : "training instance", "agent"),
                    own.stream(),
                    Stream.of("no-op", "random"))
                .toArray(String[]::new));
    for (TestResult test : result.tests()) {
      table.add(row(test.instance(), test, Function.identity()));
      for (String metric : test.agent().metrics().keySet()) {
        table.add(
            row(
                "  " + metric,
                test,
                returns ->
                    returns.metrics().containsKey(metric) ? returns.metrics().get(metric) : ""));
      }
    }
    IntSummaryStatistics episodes =
        result.tests().stream()
            .flatMap(
                test ->
                    Streams.concat(
                        Stream.of(test.agent()),
                        test.baselines().values().stream(),
                        test.noop().stream(),
                        test.random().stream()))
            .mapToInt(Returns::episodes)
            .summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%,d steps in %.0f s. Mean return and standard error over %s%d episodes (%s):%n%s",
        result.metrics().steps(),
        result.metrics().seconds(),
        episodes.getMin() == episodes.getMax() ? "" : "up to ",
        episodes.getMax(),
        JsonText.name(choice),
        table);
  }

  private static Object[] row(String label, TestResult test, Function<Returns, ?> cell) {
    return Streams.concat(
            Stream.of(label, cell.apply(test.agent())),
            test.baselines().values().stream().map(cell),
            Stream.of(
                test.noop().<Object>map(cell).orElse("illegal"),
                test.random().<Object>map(cell).orElse("fails")))
        .toArray();
  }

  private static String ofPlanner(RunResult result) {
    Table table = new Table("test problem", "solved by", "return");
    for (TestResult test : result.tests()) {
      table.add(
          test.instance(),
          test.method().map(JsonText::name).orElse("none"),
          Table.number(test.agent().mean()).toPlainString());
    }
    return String.format(
        Locale.ROOT,
        "Done after %.0f s. The agent plans by %s.%s",
        result.metrics().seconds(),
        String.join(", then ", Lists.transform(result.methods(), JsonText::name)),
        result.tests().isEmpty() ? "" : "\n" + table);
  }
}
