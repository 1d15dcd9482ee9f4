package io.relata.cli.internal.inputs;

import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.pddl.PddlProblem;
import io.relata.rddl.RddlInstance;
import java.util.Optional;
import java.util.OptionalInt;

/** One instance in either language, for commands that look at its states. */
public interface LoadedInstance {
  BaseModel model();

  Environment newEnvironment();

  OptionalInt horizon();

  /** Puts one of its environments into a state. */
  Observation observe(State facts, int step, Environment environment);

  default Optional<PddlProblem> pddl() {
    return Optional.empty();
  }

  static LoadedInstance of(RddlInstance instance) {
    return new LoadedInstance() {
      @Override
      public BaseModel model() {
        return instance.domain().model();
      }

      @Override
      public Environment newEnvironment() {
        return instance.newEnvironment();
      }

      @Override
      public OptionalInt horizon() {
        return instance.horizon();
      }

      @Override
      public Observation observe(State facts, int step, Environment environment) {
        return instance.observe(facts, step, environment);
      }
    };
  }

  static LoadedInstance of(PddlProblem problem) {
    return new LoadedInstance() {
      @Override
      public BaseModel model() {
        return problem.domain().model();
      }

      @Override
      public Environment newEnvironment() {
        return problem.newEnvironment();
      }

      @Override
      public OptionalInt horizon() {
        return OptionalInt.empty();
      }

      @Override
      public Observation observe(State facts, int step, Environment environment) {
        Observation observation = problem.observe(facts, environment);
        if (observation.isFinal()) {
          throw new BadInputException(
              "the episode is over in this state: it is a goal, or nothing is legal");
        }
        return observation;
      }

      @Override
      public Optional<PddlProblem> pddl() {
        return Optional.of(problem);
      }
    };
  }
}
