package io.relata.policy.shared;

import static java.util.Objects.requireNonNull;

import io.relata.constraints.shared.ActionSpace;
import io.relata.data.FactorGraph;
import io.relata.data.shared.JsonText;
import io.relata.gnn.Ordering;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.policy.shared.choice.DrawRules;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.support.shared.BinaryReader;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link ExperienceWriter} wrote. */
public final class ExperienceReader extends BinaryReader {
  private final ActorCritic owner;
  private final int version;
  private final Map<Integer, Object> shared = new HashMap<>();
  private final IdentityHashMap<BaseGroundedModel, ActionSpace> spaces = new IdentityHashMap<>();

  public ExperienceReader(ActorCritic network, byte[] packed, int version) {
    super(packed);
    owner = network;
    this.version = version;
  }

  /** That of the checkpoint's format. */
  public int version() {
    return version;
  }

  public void networkInto(ActorCritic network) {
    network.restore(snapshotOf(network));
  }

  public Snapshot snapshotOf(ActorCritic network) {
    float[] weights = new float[network.weights().values().length];
    floatsInto(weights);
    return new Snapshot(
        weights,
        JsonText.parse(text(), "inputScales"),
        JsonText.bind(JsonText.parse(text(), "valueScale"), ValueScale.class),
        Ordering.named(text()),
        new DrawRules(
            version < 3 ? List.of() : list(this::text),
            version < 4 ? List.of() : list(this::text)));
  }

  public StateDraws experience() {
    Input input = input();
    return new StateDraws(
        input,
        Trace.unpack(
            this,
            owner.layout(),
            input.graph(),
            requireNonNull(spaces.get(input.graph().instance()))));
  }

  public Input input() {
    return shared(
        Input.class,
        () -> {
          FactorGraph empty = emptyGraph();
          return new Input(
              empty.withTables(list(() -> table(empty.instance()))), integer(), memory());
        });
  }

  public @Nullable Memory memory() {
    if (!flag()) {
      return null;
    }
    BaseGroundedModel instance = emptyGraph().instance();
    return new Memory(
        instance, floats(), floats(), version >= 4 && flag() ? table(instance) : null);
  }

  /** A graph of the next instance's objects, from which the pipeline derives the others again. */
  private FactorGraph emptyGraph() {
    return shared(
        FactorGraph.class,
        () -> {
          BaseModel model = owner.pipeline().model();
          BaseGroundedModel.Builder objects = BaseGroundedModel.builder(model);
          model.types().stream()
              .filter(type -> model.enumValues(type).isEmpty())
              .forEach(type -> objects.objects(type, list(this::text)));
          BaseGroundedModel instance = objects.build();
          FactorGraph graph = owner.pipeline().graph(Observation.of(instance, State.empty()));
          spaces.put(graph.instance(), instance.actionRows().space());
          return graph;
        });
  }

  private FactTable table(BaseGroundedModel instance) {
    return shared(
        FactTable.class,
        () -> {
          int size = count();
          FactTable.Builder table = FactTable.builder(instance, size);
          for (int row = 0; row < size; row++) {
            int predicate = integer();
            table.add(
                predicate,
                real(),
                IntStream.generate(this::integer)
                    .limit(instance.model().predicates().get(predicate).arity())
                    .toArray());
          }
          return table.build();
        });
  }

  private <T> T shared(Class<T> type, Supplier<T> content) {
    int number = integer();
    if (!shared.containsKey(number)) {
      shared.put(number, content.get());
    }
    return type.cast(requireNonNull(shared.get(number)));
  }
}
