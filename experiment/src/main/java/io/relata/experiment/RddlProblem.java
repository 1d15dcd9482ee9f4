package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.rddl.InstanceGenerator;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlText;
import io.relata.rl.TaskMaker;
import io.relata.support.shared.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** RDDL instances, which are parsed again where they were sent to. */
final class RddlProblem implements Problem {
  private static final long serialVersionUID = 1L;

  private final ImmutableMap<String, RddlText> texts;
  private transient @Nullable Map<String, RddlInstance> loaded;

  RddlProblem(Map<String, RddlInstance> instances) {
    texts = ImmutableMap.copyOf(Maps.transformValues(instances, RddlInstance::text));
    loaded = new HashMap<>(instances);
  }

  @Override
  public Environment newEnvironment(String instance) {
    return load(instance).newEnvironment();
  }

  @Override
  public Optional<TaskMaker> maker(List<String> instances) {
    Supplier<Optional<InstanceGenerator>> generator = Suppliers.memoize(() -> generator(instances));
    return Optional.of(
        (seed, scale) ->
            generator
                .get()
                .flatMap(like -> like.generate(seed, scale))
                .map(made -> made.instance()::newEnvironment));
  }

  @Override
  public List<String> derived() {
    return load(texts.keySet().asList().get(0)).domain().derived();
  }

  /** The rules say which constants matter. */
  @Override
  public List<String> derived(BaseModel model) {
    return derived();
  }

  private Optional<InstanceGenerator> generator(List<String> instances) {
    try {
      return Optional.of(InstanceGenerator.like(instances.stream().map(this::load).toList()));
    } catch (BadInputException unfit) {
      // Training may still get on where random play does not.
      return Optional.empty();
    }
  }

  private synchronized RddlInstance load(String instance) {
    if (loaded == null) {
      loaded = new HashMap<>();
    }
    return loaded.computeIfAbsent(instance, name -> text(name).load());
  }

  @Override
  public String fingerprint(String instance) {
    return text(instance).fingerprint();
  }

  private RddlText text(String instance) {
    Settings.checkOneOf("instance", instance, texts.keySet());
    return requireNonNull(texts.get(instance));
  }
}
