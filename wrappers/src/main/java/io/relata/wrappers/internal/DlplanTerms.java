package io.relata.wrappers.internal;

import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.wrappers.shared.Element;
import io.relata.wrappers.shared.ElementReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives the features of rule policies their types, so that they can be derived facts. */
final class DlplanTerms {
  private DlplanTerms() {}

  static Term parse(String text, BaseModel model) {
    Map<String, Integer> arities = new LinkedHashMap<>();
    model.types().forEach(type -> arities.put(type, 1));
    model.predicates().stream()
        .filter(predicate -> predicate.role() != Predicate.Role.ACTION)
        .forEach(predicate -> arities.put(predicate.name(), Term.columns(predicate).size()));
    // A model marks each object that its domain names.
    List<String> constants =
        arities.keySet().stream()
            .filter(name -> name.matches("is[-:].+"))
            .map(name -> name.substring(3))
            .toList();
    Element element = new ElementReader(text, arities, constants).element();
    List<String> types = new ArrayList<>();
    for (int end = 0; end < "cr".indexOf(element.kind()) + 1; end++) {
      types.add(
          typeAt(element, end, model)
              .or(() -> model.types().stream().filter(type -> model.types().size() == 1).findAny())
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "its objects may be of any type; name theirs, as in"
                              + " c_and(c_primitive(TYPE,0),...)")));
    }
    return new Term(
        element, Term.Result.ITSELF, types, Set.of(), Term.isConstant(element, model), true);
  }

  /** Of a concept's objects, or of those at a role's end 0 or 1, by the first part that tells. */
  private static Optional<String> typeAt(Element element, int end, BaseModel model) {
    return switch (element.constructor()) {
      case C_PRIMITIVE, R_PRIMITIVE ->
          Optional.of(
              Term.predicate(model, element.name())
                  .map(predicate -> Term.columns(predicate).get(element.positions().get(end)))
                  .orElse(element.name()));
      case C_SOME, C_ALL, C_SUBSET, C_EQUAL, R_IDENTITY -> typeAt(element.part(0), 0, model);
      case C_PROJECTION -> typeAt(element.part(0), element.positions().get(0), model);
      case R_INVERSE -> typeAt(element.part(0), 1 - end, model);
      case R_COMPOSE -> typeAt(element.part(end), end, model);
      default ->
          element.parts().stream()
              .filter(part -> part.kind() == element.kind())
              .flatMap(part -> typeAt(part, end, model).stream())
              .findFirst();
    };
  }
}
