package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.model.Environment;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlText;
import io.relata.support.shared.Settings;
import java.util.HashMap;
import java.util.Map;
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
