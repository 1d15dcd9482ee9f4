package io.relata.policy.shared;

import com.google.common.collect.Lists;
import io.relata.data.FactorGraph;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.FactTable;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a model has gained since its network was last trained. Until it is trained again, the
 * network neither sees nor takes any of that, and so plays as it did.
 *
 * @param trained the model as it was
 * @param trainedGraphs the model of its graphs
 * @param graphs which derive nothing from the new predicates' facts
 */
record Untrained(BaseModel trained, BaseModel trainedGraphs, GraphPipeline graphs) {
  static Untrained since(BaseModel trained, GraphPipeline now) {
    String[] known = trained.predicates().stream().map(Predicate::name).toArray(String[]::new);
    return new Untrained(
        trained, now.like(trained).graphModel(), now.like(now.model(), StateFilter.keep(known)));
  }

  boolean isOldType(int type) {
    return trainedGraphs.types().contains(graphs.graphModel().types().get(type));
  }

  /** Without the facts that tie new tuples to old objects, too. */
  FactorGraph graph(Observation observation, @Nullable FactTable last) {
    FactorGraph whole = graphs.graph(observation, last);
    List<Predicate> all = graphs.graphModel().predicates();
    Set<Predicate> old = Set.copyOf(trainedGraphs.predicates());
    return whole.withTables(
        Lists.transform(
            whole.tables(),
            table -> table.filter(row -> old.contains(all.get(table.predicate(row))))));
  }

  /** With the new actions held at their defaults, unless nothing is legal then. */
  Observation restricted(Observation observation) {
    BaseGroundedModel instance = observation.instance();
    List<Predicate> all = instance.model().predicates();
    if (all.stream()
        .allMatch(
            one -> one.role() != Predicate.Role.ACTION || trained.predicates().contains(one))) {
      return observation;
    }
    FactTable actions = instance.groundActions();
    Legality held =
        observation
            .legality()
            .require(
                IntStream.range(0, actions.size())
                    .filter(row -> !trained.predicates().contains(all.get(actions.predicate(row))))
                    .mapToObj(row -> Constraint.is(actions.grounding(row), actions.value(row)))
                    .toList());
    return held.masks(instance).canBeMet() ? observation.withLegality(held) : observation;
  }
}
