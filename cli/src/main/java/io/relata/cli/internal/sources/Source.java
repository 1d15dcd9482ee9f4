package io.relata.cli.internal.sources;

import io.relata.cli.internal.display.Console;
import io.relata.experiment.Problem;
import io.relata.experiment.shared.Baselines;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.wrappers.Wrappers;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The instances that DOMAIN, {@code --problem} or {@code --env-command} names. */
public interface Source extends AutoCloseable {
  /** Fit for a folder's name. */
  String name();

  /** A DOMAIN that finds this from any working folder, if there is one. */
  Optional<String> address();

  /** Loads the listed instances or, without a list, the usual ones but for some others. */
  List<String> select(@Nullable String list, Collection<String> others);

  /** For a command that takes one instance. */
  static String only(List<String> names) {
    if (names.size() != 1) {
      throw new BadInputException(
          "this command takes one instance, not " + names.size() + "; name it with --instances");
    }
    return names.get(0);
  }

  /** Of those that were selected. */
  Problem problem();

  /** The model that an agent sees in an instance that was selected. */
  default BaseModel model(String instance) {
    Environment environment = problem().newEnvironment(instance);
    try {
      return Wrappers.modelOf(environment);
    } finally {
      environment.close();
    }
  }

  /** The same instances, whose observations come with exact beliefs. */
  default Problem withBeliefs() {
    throw new BadInputException("--beliefs needs an RDDL domain");
  }

  /** Does nothing, and says why where that is illegal. */
  default Policy noop() {
    return Baselines.CHECKED_NOOP;
  }

  /** Solves some of the instances that were selected. */
  default Policy optimal(List<String> instances, boolean discounted) {
    throw new BadInputException("\"optimal\" needs a DOMAIN");
  }

  /** Prints what {@code relata check} finds, and returns whether all is well. */
  boolean check(@Nullable String list, boolean withConstants, Console console);

  @Override
  default void close() {}
}
