package io.relata.policy;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A model with every kind of action, and observations of it under constraints. */
public final class Workshops {
  public static final List<Grounding> STARTS =
      List.of(Grounding.of("start", "a"), Grounding.of("start", "b"));
  public static final List<Grounding> FEEDS =
      List.of(Grounding.of("feed", "a"), Grounding.of("feed", "b"));
  public static final Grounding CREW = Grounding.of("crew");
  public static final Grounding MODE = Grounding.of("mode");

  private Workshops() {}

  /** Two machines. Only with {@code reals} is there a real action, {@code feed}. */
  public static Observation observe(boolean reals, Legality legality) {
    BaseModel.Builder model =
        BaseModel.builder()
            .type("machine")
            .enumType("speed", "slow", "even", "fast")
            .real("Wear", "machine")
            .bool("Belt", "machine", "machine")
            .action("start", "machine")
            .action("link", "machine", "machine")
            .action("light", Range.BOOL, Value.TRUE)
            .action("mode", new Range("speed"), Value.of("even"))
            .action("crew", Range.INT, Value.of(1));
    if (reals) {
      model.action("feed", Range.REAL, Value.of(0.0), "machine");
    }
    return Observation.of(
            BaseGroundedModel.builder(model.build()).objects("machine", "a", "b").build(),
            State.builder()
                .set("Wear", 1.0, "a")
                .set("Wear", 3.0, "b")
                .add("Belt", "a", "b")
                .build())
        .withLegality(legality);
  }

  /** Every action without reals whose crew is from 0 to 3. */
  public static List<Action> allActions() {
    Map<Grounding, List<Value>> changes = new LinkedHashMap<>();
    Stream.of("start(a)", "start(b)", "link(a,a)", "link(a,b)", "link(b,a)", "link(b,b)")
        .forEach(name -> changes.put(Grounding.parse(name), List.of(Value.TRUE)));
    changes.put(Grounding.of("light"), List.of(Value.FALSE));
    changes.put(MODE, List.of(Value.of("slow"), Value.of("fast")));
    changes.put(CREW, List.of(Value.of(0), Value.of(2), Value.of(3)));
    List<Map<Grounding, Value>> actions = new ArrayList<>(List.of(Map.of()));
    changes.forEach(
        (action, values) ->
            List.copyOf(actions)
                .forEach(
                    rest ->
                        values.forEach(
                            value ->
                                actions.add(
                                    ImmutableMap.<Grounding, Value>builder()
                                        .putAll(rest)
                                        .put(action, value)
                                        .build()))));
    return Lists.transform(actions, Action::of);
  }
}
