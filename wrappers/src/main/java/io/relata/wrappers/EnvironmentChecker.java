package io.relata.wrappers;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays an environment with random legal actions, and explains what is wrong with it. */
public final class EnvironmentChecker {
  private static final int EPISODES = 5;
  private static final int MOST_STEPS = 1000;
  private static final int PROBES = 4;

  private final Supplier<? extends Environment> environments;
  // By kind, so that each fault is told once.
  private final Map<String, String> problems = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /**
   * What a check found.
   *
   * @param problems faults that would spoil training
   * @param notes what is odd, but may be meant
   */
  public record Findings(List<String> problems, List<String> notes) {
    public Findings {
      problems = List.copyOf(problems);
      notes = List.copyOf(notes);
    }

    @Override
    public String toString() {
      return Stream.concat(
              problems.isEmpty()
                  ? Stream.of("No problem was found.")
                  : problems.stream().map(text -> "Problem: " + text),
              notes.stream().map(text -> "Note: " + text))
          .collect(Collectors.joining("\n"));
    }
  }

  /** An observation, with what it and its step said when they were returned. */
  private record Moment(
      Observation observation, String said, List<Action> probes, List<Boolean> answers) {}

  /** One episode: a moment before each action, and one after the last. */
  private record Played(long seed, List<Moment> moments, List<Action> actions) {}

  private EnvironmentChecker(Supplier<? extends Environment> environments) {
    this.environments = environments;
  }

  /** Checks a few episodes. The supplier makes a new environment per call. */
  public static Findings check(Supplier<? extends Environment> environments) {
    EnvironmentChecker checker = new EnvironmentChecker(environments);
    try {
      checker.run();
    } catch (Stopped e) {
      checker.problems.put("stopped", String.valueOf(e.getMessage()));
    }
    return new Findings(List.copyOf(checker.problems.values()), List.copyOf(checker.notes));
  }

  private void run() {
    Environment used = attempt("making an environment", environments::get);
    Environment other = attempt("making an environment", environments::get);
    if (used == other) {
      throw new Stopped(
          "the supplier returned the same environment twice; it must make a new one per call",
          null);
    }
    try {
      List<Played> episodes = new ArrayList<>();
      for (int seed = 1; seed <= EPISODES; seed++) {
        Played played = play(used, seed);
        episodes.add(played);
        if (repeats(
            played,
            "seed",
            () -> {},
            "the seed is ignored, or reset leaves something of the last episode. Draw all"
                + " random numbers from the seed that reset gets")) {
          repeats(
              played,
              "sharing",
              () -> attempt("reset", () -> other.reset(-1)),
              "resetting another environment changed this one. Environments must share nothing that"
                  + " changes, such as a static field");
        }
      }
      episodes.forEach(
          episode ->
              checkLasting(
                  episode, episodes.get(0).moments().get(0).observation().instance().model()));
      if (problems.isEmpty()
          && LongStream.rangeClosed(2, EPISODES)
              .allMatch(seed -> isSameUnder(seed, episodes.get(0)))) {
        notes.add(
            "every seed gave the same episode. If anything in it is meant to be random, the seed is"
                + " ignored");
      }
    } finally {
      used.close();
      other.close();
    }
  }

  private Played play(Environment environment, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Observation first = attempt("reset(" + seed + ")", () -> environment.reset(seed));
    Played played =
        new Played(
            seed, new ArrayList<>(List.of(moment(first, say(first), random))), new ArrayList<>());
    boolean over = first.isFinal();
    while (!over && played.actions().size() < MOST_STEPS) {
      Observation before = played.moments().get(played.actions().size()).observation();
      String place = place(seed, played.actions().size() + 1);
      Action action =
          attempt(place + ", finding a legal action", () -> Policy.random().act(before, random));
      Step step =
          attempt(
              place + ", the legal action " + (action.isEmpty() ? "no-op" : action),
              () -> environment.step(action));
      if (before.stepsLeft().isPresent()
          && !step.isLast()
          && step.observation().stepsLeft().orElse(-1) != before.stepsLeft().getAsInt() - 1) {
        notes.add("the steps left do not fall by one at every step");
      }
      played.actions().add(action);
      played.moments().add(moment(step.observation(), say(step), random));
      over = step.isLast();
    }
    if (!over && first.stepsLeft().isEmpty()) {
      notes.add(
          "an episode did not end within "
              + MOST_STEPS
              + " random steps. Evaluation needs a horizon or Wrappers.limitTime");
    }
    return played;
  }

  private static Moment moment(Observation observation, String said, RandomGenerator random) {
    List<Action> probes =
        Stream.generate(
                () -> Policy.random().act(observation.withLegality(Legality.oneAtATime()), random))
            .limit(PROBES)
            .toList();
    return new Moment(observation, said, probes, answers(observation, probes));
  }

  private static List<Boolean> answers(Observation observation, List<Action> probes) {
    return attempt("asking what is legal", () -> probes.stream().map(observation::allows).toList());
  }

  /**
   * Whether a new environment gives the same episode again, though {@code between} runs before each
   * step.
   */
  private boolean repeats(Played played, String kind, Runnable between, String advice) {
    Optional<String> difference = difference(played, played.seed(), between);
    difference.ifPresent(
        text ->
            problems.putIfAbsent(
                kind,
                "the same seed and actions gave another episode, so " + advice + ". " + text));
    return difference.isEmpty();
  }

  private boolean isSameUnder(long seed, Played played) {
    return difference(played, seed, () -> {}).isEmpty();
  }

  private Optional<String> difference(Played played, long seed, Runnable between) {
    Environment again = environments.get();
    try {
      for (int t = 0; t < played.moments().size(); t++) {
        String said =
            t == 0 ? say(again.reset(seed)) : say(again.step(played.actions().get(t - 1)));
        Set<String> before = new LinkedHashSet<>(played.moments().get(t).said().lines().toList());
        Set<String> now = new LinkedHashSet<>(said.lines().toList());
        if (!now.equals(before)) {
          return Optional.of(
              "With "
                  + place(seed, t)
                  + ": first "
                  + Iterables.limit(Sets.difference(before, now), 2)
                  + ", then "
                  + Iterables.limit(Sets.difference(now, before), 2));
        }
        between.run();
      }
      return Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of("It failed the second time: " + e);
    } finally {
      again.close();
    }
  }

  /** Learners keep observations, and read them again long after. */
  private void checkLasting(Played played, BaseModel model) {
    for (int t = 0; t < played.moments().size(); t++) {
      Moment moment = played.moments().get(t);
      String place = place(played.seed(), t);
      model
          .differenceFrom(moment.observation().instance().model())
          .ifPresent(
              difference ->
                  problems.putIfAbsent("model", place + ": the model changed: " + difference));
      if (!moment.said().startsWith(say(moment.observation()))
          || !answers(moment.observation(), moment.probes()).equals(moment.answers())) {
        problems.putIfAbsent(
            "changed",
            place
                + ": the observation changed after it was returned. A test given to"
                + " Legality.where must read a copy of the state, not the environment's fields");
      }
    }
  }

  private static String say(Step step) {
    return say(step.observation()) + "reward " + step.reward() + "\n" + step.status() + "\n";
  }

  private static String say(Observation observation) {
    return Stream.concat(
                observation.facts().entrySet().stream(),
                State.indexed(observation.instance().constants()).entrySet().stream())
            .map(fact -> fact + "\n")
            .collect(Collectors.joining())
        + "objects "
        + observation.instance().objects()
        + "\nsteps left "
        + observation.stepsLeft().orElse(-1)
        + "\n";
  }

  private static String place(long seed, int step) {
    return "seed " + seed + ", " + (step == 0 ? "at the start" : "step " + step);
  }

  private static <T> T attempt(String what, Supplier<T> call) {
    try {
      return requireNonNull(call.get(), "the result is null");
    } catch (RuntimeException e) {
      String where =
          Arrays.stream(e.getStackTrace())
              // Below the checker lies only whoever called it.
              .takeWhile(
                  frame ->
                      !frame.getClassName().startsWith(EnvironmentChecker.class.getName() + "$")
                          && !frame.getClassName().equals(EnvironmentChecker.class.getName()))
              .filter(
                  frame ->
                      !frame
                          .getClassName()
                          .matches(
                              "(java|jdk|com\\.google|io\\.relata\\.(model|data|experiment))([.$].*|)"))
              .findFirst()
              .map(frame -> " (at " + frame + ")")
              .orElse("");
      throw new Stopped(
          what + " failed: " + (e instanceof BadInputException ? e.getMessage() : e) + where, e);
    }
  }

  /** A fault that the check cannot go on after. */
  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Stopped(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }
}
