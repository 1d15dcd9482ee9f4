package io.relata.cli.internal.sources;

import com.google.common.base.Splitter;
import io.relata.cli.internal.display.Console;
import io.relata.data.shared.JsonText;
import io.relata.experiment.ProcessProblem;
import io.relata.support.shared.Settings;
import io.relata.wrappers.EnvironmentChecker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The environments of another program. It alone knows what an instance's name means. */
public record ProcessSource(ProcessProblem problem) implements Source {
  private static final int MOST_INSTANCES = 10_000;

  @Override
  public String name() {
    return "environment";
  }

  @Override
  public Optional<String> address() {
    return Optional.empty();
  }

  @Override
  public List<String> select(@Nullable String list, Collection<String> others) {
    return Splitter.on(',')
        .trimResults()
        .splitToStream(Objects.requireNonNullElse(list, "1"))
        .flatMap(ProcessSource::expand)
        .distinct()
        .toList();
  }

  private static Stream<String> expand(String item) {
    if (!item.matches("\\d{1,9}-\\d{1,9}")) {
      return Stream.of(item);
    }
    int first = Integer.parseInt(item.substring(0, item.indexOf('-')));
    int last = Integer.parseInt(item.substring(item.indexOf('-') + 1));
    Settings.checkBetween("the length of the range " + item, last - first + 1, 1, MOST_INSTANCES);
    return IntStream.rangeClosed(first, last).mapToObj(String::valueOf);
  }

  @Override
  public boolean check(@Nullable String list, boolean withConstants, Console console) {
    List<String> problems = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (String name : select(list, List.of())) {
      EnvironmentChecker.Findings found =
          EnvironmentChecker.check(() -> problem.newEnvironment(name));
      found.problems().forEach(fault -> problems.add("instance " + name + ": " + fault));
      found.notes().forEach(note -> notes.add("instance " + name + ": " + note));
    }
    EnvironmentChecker.Findings all = new EnvironmentChecker.Findings(problems, notes);
    console.result(JsonText.MAPPER.valueToTree(all), all.toString());
    return problems.isEmpty();
  }

  @Override
  public void close() {
    problem.close();
  }
}
