package io.relata.cli.internal.sources;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.analysis.Beliefs;
import io.relata.analysis.Solution;
import io.relata.analysis.SymbolicProblem;
import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlFolder;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An RDDL domain, with its numbered instances. */
public final class RddlFiles extends DomainFiles {
  private final RddlFolder folder;
  private final Map<String, RddlInstance> selected = new LinkedHashMap<>();

  RddlFiles(Path file, Consumer<String> warnings) {
    super(file);
    folder = RddlFolder.open(file, warnings);
  }

  @Override
  public RddlFiles rddl() {
    return this;
  }

  public RddlDomain domain() {
    return folder.domain();
  }

  public String text() {
    return TextFiles.readSource(file);
  }

  /** Loads the listed instances or, without a list, all. */
  public Map<String, RddlInstance> instances(@Nullable String list) {
    return Maps.toMap(select(list, List.of()), name -> instance(name).rddl());
  }

  @Override
  public String name() {
    return domain().name();
  }

  @Override
  public BaseModel model() {
    return domain().model();
  }

  @Override
  List<String> usual() {
    return folder.available();
  }

  @Override
  List<String> load(@Nullable String list, List<String> usual) {
    Map<String, RddlInstance> loaded =
        folder.instances(list != null ? list : String.join(",", usual));
    selected.putAll(loaded);
    return List.copyOf(loaded.keySet());
  }

  @Override
  public LoadedInstance instance(String name) {
    return new LoadedRddl(requireNonNull(selected.get(name)));
  }

  @Override
  public Problem problem() {
    return Problem.of(selected);
  }

  @Override
  public Problem withBeliefs() {
    return new BeliefProblem(
        problem(), ImmutableMap.copyOf(Maps.transformValues(selected, Beliefs::of)));
  }

  /** The simulator names the constraint that is broken. */
  @Override
  public Policy noop() {
    return (observation, random) -> Action.noop();
  }

  @Override
  public Policy optimal(List<String> instances, boolean discounted) {
    Map<BaseGroundedModel, Policy> solved = new HashMap<>();
    for (String name : instances) {
      RddlInstance instance = instance(name).rddl();
      solved.put(instance.groundedModel(), optimal(instance, discounted));
    }
    return (observation, random) ->
        requireNonNull(solved.get(observation.instance())).act(observation, random);
  }

  private static Policy optimal(RddlInstance instance, boolean discounted) {
    if (instance.domain().model().predicates().stream()
        .anyMatch(
            predicate ->
                predicate.role() != Predicate.Role.CONSTANT
                    && predicate.range().equals(Range.REAL))) {
      SymbolicProblem problem = SymbolicProblem.of(instance);
      return (discounted ? problem.discounted() : problem).solve().policy();
    }
    Solution solution = Solution.of(instance);
    return (discounted ? solution.discounted() : solution).policy();
  }

  @Override
  void describe(ObjectNode json) {
    domain().warnings().forEach(json.withArrayProperty("warnings")::add);
    selected
        .values()
        .forEach(one -> one.warnings().forEach(json.withArrayProperty("warnings")::add));
  }
}
