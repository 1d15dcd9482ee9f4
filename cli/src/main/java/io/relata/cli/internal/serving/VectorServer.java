package io.relata.cli.internal.serving;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.PartialAssignment;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.OverflowException;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.planning.shared.Legal;
import io.relata.support.shared.Settings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the lines of {@code relata serve}: it steps many copies of an instance at once. An array
 * is Base64 of little-endian doubles, with a row for each copy.
 */
public final class VectorServer {
  private static final int MOST_NUMBERS = 4_000_000;
  private static final int PROBED_STEPS = 200;
  // The reward, and whether the step terminated, was truncated, and replaced its action.
  private static final int OUTCOMES = 4;

  private final NamedInstance source;
  private final Observation first;
  private final double discount;
  private final ActionSpace space;
  private final StateVector states;
  private final List<Copy> copies = new ArrayList<>();

  public VectorServer(NamedInstance source) {
    this.source = source;
    Environment environment = source.newEnvironment();
    first = environment.reset(0);
    discount = environment.discount();
    environment.close();
    space = first.instance().actionRows().space();
    Settings.checkBetween(
        "the number of ground actions", (double) space.size(), 1, StateVector.MOST_ENTRIES);
    states = new StateVector(first.instance());
  }

  public ObjectNode answer(JsonNode line) {
    if (JsonLines.asksToDescribe(line)) {
      return describe();
    }
    JsonText.checkKeys(line, List.of("seeds", "actions", "masks"));
    List<JsonNode> seeds = JsonText.elements(JsonText.field(line, "seeds"));
    int rows = (int) space.size();
    int width = OUTCOMES + states.size() + (JsonText.flag(line, "masks") ? 1 + rows : 0);
    Settings.checkBetween(
        "the number of copies", seeds.size(), 1, Math.floorDiv(MOST_NUMBERS, width + rows));
    DoubleBuffer actions =
        JsonText.at("actions", () -> array(line.path("actions"), seeds.size() * rows));
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * width * seeds.size());
    DoubleBuffer out = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    for (int i = 0; i < seeds.size(); i++) {
      if (i == copies.size()) {
        copies.add(new Copy(source.newEnvironment()));
      }
      Observation observation =
          seeds.get(i).isNull()
              ? copies.get(i).step(actions.slice(i * rows, rows), out.position(i * width))
              : copies.get(i).reset(JsonText.count(seeds.get(i)));
      states.write(observation, out, i * width + OUTCOMES);
      if (width > OUTCOMES + states.size()) {
        writeMask(observation, out.position(i * width + OUTCOMES + states.size()));
      }
    }
    return JsonText.object().put("rows", bytes.array());
  }

  private static DoubleBuffer array(JsonNode text, int size) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(JsonText.text(text));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("expected Base64: " + e.getMessage(), e);
    }
    if (bytes.length != size * Double.BYTES) {
      throw new BadInputException(
          "expected " + size + " doubles, but found " + bytes.length + " bytes");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  /** Whether the no-op is legal, and whether each ground action may leave its default. */
  private void writeMask(Observation observation, DoubleBuffer out) {
    PartialAssignment draft = draft(observation);
    out.put(draft.canStop() && observation.allows(Action.noop()) ? 1 : 0);
    for (long row = 0; row < space.size(); row++) {
      out.put(draft.canChange(row) || draft.isChosen(row) ? 1 : 0);
    }
  }

  private static PartialAssignment draft(Observation observation) {
    Masks masks = observation.legality().masks(observation.instance());
    PartialAssignment draft = new PartialAssignment(masks);
    draft.begin(masks.everything());
    return draft;
  }

  private ObjectNode describe() {
    ObjectNode answer =
        JsonText.object()
            .put("discount", discount)
            .put("maxActions", first.legality().maxActions());
    first.stepsLeft().ifPresent(steps -> answer.put("horizon", steps));
    states.describe(answer.putArray("observations"));
    ArrayNode actions = answer.putArray("actions");
    List<PartialAssignment> drafts = space.hasNumbers() ? probe() : List.of();
    for (long row = 0; row < space.size(); row++) {
      ObjectNode action =
          actions
              .addObject()
              .put("name", first.instance().actionRows().grounding(row).toString())
              .put("kind", JsonText.name(space.kind(row)))
              .put("default", space.defaultValue(row));
      long at = row;
      List<double[]> bounds =
          space.isNumber(row)
              ? drafts.stream().map(draft -> draft.bounds(at)).toList()
              : List.of(new double[] {space.least(row), space.greatest(row)});
      putIfFixed(action, "low", bounds.stream().mapToDouble(both -> both[0]));
      putIfFixed(action, "high", bounds.stream().mapToDouble(both -> both[1]));
    }
    return answer;
  }

  /** A bound that moves with the state is none of the space's. */
  private static void putIfFixed(ObjectNode action, String key, DoubleStream bounds) {
    DoubleSummaryStatistics seen = bounds.summaryStatistics();
    if (seen.getMin() == seen.getMax() && Double.isFinite(seen.getMin())) {
      action.put(key, seen.getMin());
    }
  }

  /** What is legal in the states of some random episodes. */
  private List<PartialAssignment> probe() {
    List<PartialAssignment> drafts = new ArrayList<>();
    Environment environment = source.newEnvironment();
    RandomGenerator random = new SplittableRandom(0);
    Observation observation = environment.reset(0);
    while (drafts.size() < PROBED_STEPS) {
      drafts.add(draft(observation));
      try {
        Step step = environment.step(Policy.random().act(observation, random));
        observation = step.isLast() ? environment.reset(drafts.size()) : step.observation();
      } catch (OverflowException exploded) {
        observation = environment.reset(drafts.size());
      }
    }
    environment.close();
    return drafts;
  }

  private final class Copy {
    private final Environment environment;
    private RandomGenerator random = new SplittableRandom(0);
    private @Nullable Observation running;

    Copy(Environment environment) {
      this.environment = environment;
    }

    Observation reset(long seed) {
      random = new SplittableRandom(seed);
      running = environment.reset(seed);
      return running;
    }

    Observation step(DoubleBuffer values, DoubleBuffer outcomes) {
      Observation before = running;
      if (before == null) {
        throw new BadInputException("no episode is in progress; reset first");
      }
      Action wanted = before.instance().actionRows().action(changes(values));
      Action legal = Legal.nearest(wanted, before, random);
      Step step = environment.step(legal);
      running = step.isLast() ? null : step.observation();
      // To Gymnasium, the horizon is a truncation.
      boolean terminated = step.status() == Step.Status.TERMINATED && !step.observation().isFinal();
      outcomes
          .put(step.reward())
          .put(terminated ? 1 : 0)
          .put(step.isLast() && !terminated ? 1 : 0)
          .put(step.isFallback() || !legal.equals(wanted) ? 1 : 0);
      return step.observation();
    }

    private Map<Long, Double> changes(DoubleBuffer values) {
      Map<Long, Double> changes = new LinkedHashMap<>();
      for (long row = 0; values.hasRemaining(); row++) {
        double value = values.get();
        if (value != space.defaultValue(row)) {
          double whole =
              Math.max(space.least(row), Math.min(space.greatest(row), Math.rint(value)));
          changes.put(row, space.kind(row) == ActionSpace.Kind.REAL ? value : whole);
        }
      }
      return changes;
    }
  }
}
