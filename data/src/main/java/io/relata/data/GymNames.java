package io.relata.data;

import com.google.common.base.Splitter;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import java.util.ArrayList;
import java.util.List;

/** Reads pyRDDLGym's names: {@code at___a__b} for {@code at(a,b)}, and enum values without "@". */
final class GymNames {
  private static final String BEFORE_ARGUMENTS = "___";
  private static final String BETWEEN_ARGUMENTS = "__";

  private GymNames() {}

  /** One that the model knows as it is stays so. */
  static Grounding resolved(Grounding written, BaseModel model) {
    String name = written.predicate();
    int end = name.indexOf(BEFORE_ARGUMENTS);
    if (end < 0
        || !written.arguments().isEmpty()
        || model.predicates().stream().anyMatch(predicate -> predicate.name().equals(name))) {
      return written;
    }
    String predicate = name.substring(0, end);
    List<String> types = model.predicates().get(model.predicateIndex(predicate)).parameters();
    List<String> arguments =
        new ArrayList<>(
            Splitter.on(BETWEEN_ARGUMENTS)
                .splitToList(name.substring(end + BEFORE_ARGUMENTS.length())));
    for (int i = 0; i < Math.min(types.size(), arguments.size()); i++) {
      arguments.set(i, object(arguments.get(i), types.get(i), model));
    }
    return new Grounding(predicate, arguments);
  }

  static String object(String name, String type, BaseModel model) {
    List<String> values = model.enumValues(type);
    return !values.contains(name) && values.contains("@" + name) ? "@" + name : name;
  }
}
