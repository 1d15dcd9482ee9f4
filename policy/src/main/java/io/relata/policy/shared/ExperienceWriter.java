package io.relata.policy.shared;

import io.relata.data.shared.JsonText;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.support.shared.BinaryWriter;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Packs what learners keep of past steps. What several steps share is written once. */
public final class ExperienceWriter extends BinaryWriter {
  private final BaseModel model;
  private final IdentityHashMap<Object, Integer> written = new IdentityHashMap<>();

  public ExperienceWriter(ActorCritic network) {
    model = network.pipeline().model();
  }

  /** All that training changes in a network. */
  public void network(ActorCritic network) {
    snapshot(network.snapshot());
  }

  public void snapshot(Snapshot snapshot) {
    floats(snapshot.weights());
    text(snapshot.inputScales().toString());
    text(JsonText.mapper().valueToTree(snapshot.valueScale()).toString());
    text(snapshot.ordering().toString());
    list(snapshot.draws().optionalNumbers(), this::text);
    list(snapshot.draws().smallNumbers(), this::text);
  }

  public void experience(StateDraws experience) {
    input(experience.input());
    experience.trace().pack(this);
  }

  public void input(Input input) {
    if (isNew(input)) {
      instance(input.graph().instance());
      list(input.graph().tables(), this::table);
      whole(input.stepsLeft());
      memory(input.memory());
    }
  }

  public void memory(@Nullable Memory memory) {
    flag(memory != null);
    if (memory != null) {
      instance(memory.instance);
      floats(memory.objects);
      floats(memory.graph);
      flag(memory.facts != null);
      if (memory.facts != null) {
        table(memory.facts);
      }
    }
  }

  private void instance(BaseGroundedModel instance) {
    if (isNew(instance)) {
      model.types().stream()
          .filter(type -> model.enumValues(type).isEmpty())
          .forEach(type -> list(instance.objects(type), this::text));
    }
  }

  private void table(FactTable table) {
    if (isNew(table)) {
      whole(table.size());
      for (int row = 0; row < table.size(); row++) {
        whole(table.predicate(row));
        real(table.number(row));
        for (int position = 0; position < table.arity(row); position++) {
          whole(table.argument(row, position));
        }
      }
    }
  }

  /** Writes the number of a shared thing, and says whether its content must follow. */
  private boolean isNew(Object shared) {
    Integer known = written.putIfAbsent(shared, written.size());
    whole(known == null ? written.size() - 1 : known);
    return known == null;
  }
}
