package io.relata.gnn;

import com.google.common.collect.Sets;
import com.google.common.primitives.Floats;
import io.relata.gnn.internal.layers.Layers;
import io.relata.gnn.shared.EngineChoice;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Torch;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs a layer on small graphs, and explains what is wrong with it: shapes, dependence on the order
 * of nodes or on other graphs of the batch, gradients, and disagreement between the engines.
 */
public final class LayerChecker {
  private static final double TOLERANCE = 1e-3;
  private static final int DIRECTIONS = 5;

  private final Set<String> problems = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> limits = new LinkedHashSet<>();
  private final LayerTrial trial;

  /**
   * What a check found.
   *
   * @param problems faults that would spoil training
   * @param notes what is worth knowing, such as that only PyTorch can run the layer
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

  private LayerChecker(LayerTrial trial) {
    this.trial = trial;
  }

  /** Checks the layer that some settings name, built in or registered. */
  public static Findings check(NetworkConfig config) {
    return check(() -> Layers.create(config, LayerTrial.MODEL), config);
  }

  /** Checks a layer, which need not be registered, at the default width. */
  public static Findings check(LayerProvider provider) {
    return check(
        () -> Layers.create(provider, NetworkConfig.defaults(), LayerTrial.MODEL),
        NetworkConfig.defaults());
  }

  private static Findings check(Supplier<Layer> layer, NetworkConfig config) {
    try {
      LayerChecker checker = new LayerChecker(new LayerTrial(layer.get(), config.width()));
      checker.run();
      if (checker.problems.isEmpty()) {
        checker.runInTraining();
      }
      return new Findings(
          List.copyOf(checker.problems), List.copyOf(Sets.union(checker.notes, checker.limits)));
    } catch (RuntimeException e) {
      return new Findings(
          List.of(
              e instanceof BadInputException
                  ? String.valueOf(e.getMessage())
                  : "the layer failed: " + e),
          List.of());
    }
  }

  private void runInTraining() {
    Set<String> before = Set.copyOf(notes);
    trial.weights().startTraining(0);
    run();
    // What a dropout hid is no news.
    notes.retainAll(before);
    List<String> found = problems.stream().map(problem -> "in training, " + problem).toList();
    problems.clear();
    problems.addAll(found);
  }

  private void run() {
    EngineChoice choice = EngineChoice.of(Compute.defaults().withThreads(1), "", trial::gradient);
    Backend backend = choice.backend();
    if (choice.kind() == EngineKind.PYTORCH) {
      notes.addAll(choice.notes());
    }
    float[] plain = trial.outputs(backend, LayerTrial.Batch.ALONE);
    if (!Floats.asList(plain).stream().allMatch(Float::isFinite)
        || !Floats.asList(trial.outputs(backend, LayerTrial.Batch.BARE)).stream()
            .allMatch(Float::isFinite)) {
      problems.add(
          "an output is not finite. An object may be in no fact, and a graph may have no facts");
      return;
    }
    if (!agree(plain, trial.outputs(backend, LayerTrial.Batch.ALONE))) {
      problems.add(
          "the same graph gave two results. A layer must not draw random numbers or keep state");
      return;
    }
    expect(
        agree(plain, trial.outputs(backend, LayerTrial.Batch.REORDERED)),
        "the result depends on the order of the objects or facts. Combine rows only through the"
            + " topology's links");
    expect(
        agree(plain, trial.outputs(backend, LayerTrial.Batch.AMONG_OTHERS)),
        "the result depends on the other graphs in the batch. Aggregate over objectsToGraphs(), not"
            + " over all rows");
    float[] gradient = trial.gradient(backend);
    if (trial.cutsGradient()) {
      limits.add(
          "stopGradient or duplicate cuts the gradient, so it is not compared with differences.");
    } else {
      checkGradient(backend, gradient);
    }
    if (choice.kind() == EngineKind.JVM) {
      compareWithTorch(plain, gradient);
    }
  }

  private void compareWithTorch(float[] outputs, float[] gradient) {
    Backend torch = new Torch("cpu", 0);
    try {
      float[] theirs = trial.outputs(torch, LayerTrial.Batch.ALONE);
      if (agree(theirs, trial.outputs(torch, LayerTrial.Batch.ALONE))) {
        expect(
            agree(outputs, theirs) && agree(gradient, trial.gradient(torch)),
            "the JVM engine and PyTorch give different outputs or gradients");
      } else {
        limits.add(
            "Train it on the JVM engine: on PyTorch, a Dropout repeats only if Forward.apply gets"
                + " it, or a SequentialBlock with it.");
      }
    } catch (UnsupportedOperationException lacking) {
      limits.add(
          "Only the JVM engine can run it: PyTorch's lacks "
              + lacking.getStackTrace()[0].getMethodName()
              + ".");
    }
  }

  /**
   * Compares each tensor's gradient with differences. A kink may spoil some directions, but not
   * most.
   */
  private void checkGradient(Backend backend, float[] gradient) {
    RandomGenerator random = new SplittableRandom(1);
    float[] weights = trial.weights().values();
    float[] original = weights.clone();
    double middle = trial.loss(backend);
    List<Weights.Entry> trained = new ArrayList<>(trial.weights().entries());
    trained.removeAll(trial.weights().frozen());
    for (Weights.Entry entry : trained) {
      int misses = 0;
      boolean matters = false;
      for (int attempt = 0; attempt < DIRECTIONS; attempt++) {
        double step = 0.02 / Math.sqrt(entry.size());
        double[] direction = random.doubles(entry.size(), -step, step).toArray();
        double[] ends = new double[2];
        for (int end = 0; end < 2; end++) {
          for (int i = 0; i < direction.length; i++) {
            weights[entry.offset() + i] =
                (float) (original[entry.offset() + i] + (2 * end - 1) * direction[i]);
          }
          ends[end] = trial.loss(backend);
        }
        System.arraycopy(original, 0, weights, 0, weights.length);
        double predicted =
            IntStream.range(0, direction.length)
                .mapToDouble(i -> 2 * direction[i] * gradient[entry.offset() + i])
                .sum();
        // Across a kink, the gradient is that of one side.
        double below = 2 * (middle - ends[0]);
        double above = 2 * (ends[1] - middle);
        double slack = 0.1 * Math.abs(predicted) + 2e-4;
        misses +=
            predicted >= Math.min(below, above) - slack
                    && predicted <= Math.max(below, above) + slack
                ? 0
                : 1;
        matters |= below != 0 || above != 0;
      }
      expect(
          misses <= DIRECTIONS / 2,
          "the gradient of "
              + LayerTrial.describe(entry)
              + " is wrong. Copying a tensor to a Java array"
              + " or stopping its gradient cuts it off");
      if (!matters) {
        notes.add(LayerTrial.describe(entry) + " had no effect on the outputs");
      }
    }
  }

  private void expect(boolean holds, String otherwise) {
    if (!holds) {
      problems.add(otherwise);
    }
  }

  private static boolean agree(float[] some, float[] others) {
    double scale = Math.max(1, Math.max(Floats.max(some), -Floats.min(some)));
    return IntStream.range(0, some.length)
        .allMatch(i -> Math.abs(some[i] - others[i]) <= TOLERANCE * scale);
  }
}
