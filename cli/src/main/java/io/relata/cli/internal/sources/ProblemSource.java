package io.relata.cli.internal.sources;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import io.relata.cli.internal.display.Console;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.ProcessProblem;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Metric;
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

/** A user's own environments. They alone know what an instance's name means. */
public final class ProblemSource implements Source {
  private static final int MOST_INSTANCES = 10_000;

  private final Problem problem;

  public ProblemSource(Problem problem) {
    this.problem = problem;
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public String name() {
    return problem instanceof ProcessProblem ? "environment" : problem.getClass().getSimpleName();
  }

  @Override
  public Optional<String> address() {
    return Optional.empty();
  }

  /** Another program's instances may be numbers and ranges. A class gets the names as typed. */
  @Override
  public List<String> select(@Nullable String list, Collection<String> others) {
    if (problem instanceof ProcessProblem) {
      return names(Objects.requireNonNullElse(list, "1"))
          .flatMap(ProblemSource::expand)
          .distinct()
          .toList();
    }
    List<String> names =
        names(Strings.nullToEmpty(list)).filter(name -> !name.isEmpty()).distinct().toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          "--problem needs --instances: the names that " + name() + " knows");
    }
    return names;
  }

  private static Stream<String> names(String list) {
    return Splitter.on(',').trimResults().splitToStream(list);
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

  /** For a command that takes one instance. */
  public NamedInstance one(@Nullable String list) {
    String name = Source.only(select(list, List.of()));
    BaseModel model = model(name);
    return new NamedInstance() {
      @Override
      public BaseModel model() {
        return model;
      }

      @Override
      public Environment newEnvironment() {
        return problem.newEnvironment(name);
      }

      @Override
      public List<Metric> metrics() {
        return problem.metrics();
      }

      @Override
      public Optional<PddlProblem> classical() {
        return problem.classical(name);
      }
    };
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
    console.result(JsonText.mapper().valueToTree(all), all.toString());
    return problems.isEmpty();
  }

  @Override
  public void close() {
    if (problem instanceof AutoCloseable own) {
      try {
        own.close();
      } catch (Exception e) {
        throw new IllegalStateException("the problem " + name() + " could not be closed", e);
      }
    }
  }
}
