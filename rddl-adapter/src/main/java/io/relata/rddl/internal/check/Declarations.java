package io.relata.rddl.internal.check;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Literal;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.FluentDeclarationContext;
import io.relata.rddl.internal.syntax.RddlParser.ObjectListContext;
import io.relata.rddl.internal.syntax.RddlParser.OptionContext;
import io.relata.rddl.internal.syntax.RddlParser.TypeDeclarationContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The types, enum values and fluents of a domain, by name. */
final class Declarations {
  private static final Map<String, Type> BUILT_IN =
      Maps.uniqueIndex(List.of(Type.BOOL, Type.INT, Type.REAL), Type::name);

  private final Map<String, Type> types = new LinkedHashMap<>();
  private final Map<String, Fluent> fluents = new LinkedHashMap<>();
  private final Map<Fluent, Expr.Named> objectDefaults = new LinkedHashMap<>();
  private final Members members;

  /** Starts with what is declared already. */
  Declarations(List<Type> knownTypes, List<Fluent> knownFluents) {
    knownTypes.forEach(type -> types.put(type.name(), type));
    knownFluents.forEach(fluent -> fluents.put(fluent.name(), fluent));
    members = new Members(knownTypes);
  }

  List<Type> types() {
    return List.copyOf(types.values());
  }

  List<Fluent> fluents() {
    return List.copyOf(fluents.values());
  }

  Map<Fluent, Expr.Named> objectDefaults() {
    return objectDefaults;
  }

  Members members() {
    return members;
  }

  Set<String> fluentNames() {
    return fluents.keySet();
  }

  @Nullable Fluent findFluent(String name) {
    return fluents.get(name);
  }

  Fluent fluent(String name, Position at) {
    Fluent fluent = fluents.get(name);
    if (fluent == null) {
      throw at.error(
          "unknown fluent '" + name + "'" + Suggestions.didYouMean(name, fluents.keySet()));
    }
    return fluent;
  }

  /** An object or enum type. */
  Type type(Token name) {
    Type type = types.get(name.getText());
    if (type == null) {
      throw Places.of(name)
          .error(
              "unknown type '"
                  + name.getText()
                  + "'"
                  + Suggestions.orList(name.getText(), types.keySet()));
    }
    return type;
  }

  void declare(TypeDeclarationContext declaration) {
    String name = declaration.NAME(0).getText();
    if (types.containsKey(name) || BUILT_IN.containsKey(name)) {
      throw Places.of(declaration.start).error("the type '" + name + "' is declared already");
    }
    if (declaration.parent != null && !declaration.parent.getText().equals("object")) {
      throw Places.of(declaration.parent)
          .error(
              "a type is 'object' or a list such as {@a, @b}; subtypes are not supported"
                  + Suggestions.didYouMean(declaration.parent.getText(), List.of("object")));
    }
    List<Token> tokens = declaration.symbols() == null ? List.of() : declaration.symbols().names;
    List<String> values =
        declaration.first != null
            ? range(declaration.first, declaration.last)
            : tokens.stream().map(token -> "@" + Literals.bare(token.getText())).toList();
    Type type =
        new Type(name, values.isEmpty() ? Type.Kind.OBJECT : Type.Kind.ENUM, types.size(), values);
    for (int i = 0; i < values.size(); i++) {
      members.declare(
          values.get(i), type, Places.of(tokens.isEmpty() ? declaration.first : tokens.get(i)));
    }
    types.put(name, type);
  }

  private static List<String> range(Token first, Token last) {
    Integer from = Ints.tryParse(Literals.bare(first.getText()));
    Integer to = Ints.tryParse(Literals.bare(last.getText()));
    if (from == null || to == null || to < from || to - from >= Limits.ENUM_RANGE) {
      throw Places.of(first)
          .error(
              "a range of values runs up from one whole number to another, as in {@1..@9}, with at"
                  + " most "
                  + Limits.count(Limits.ENUM_RANGE)
                  + " values");
    }
    return IntStream.rangeClosed(from, to).mapToObj(number -> "@" + number).toList();
  }

  /** Returns the type whose objects these are. */
  Type declare(ObjectListContext list) {
    Type type = type(list.NAME().getSymbol());
    if (!members.of(type).isEmpty()) {
      throw Places.of(list.start)
          .error(
              "the "
                  + (type.kind() == Type.Kind.ENUM ? "values" : "objects")
                  + " of '"
                  + type
                  + "' are declared already");
    }
    list.symbols()
        .names
        .forEach(name -> members.declare(Literals.bare(name.getText()), type, Places.of(name)));
    return type;
  }

  void declare(FluentDeclarationContext declaration) {
    String name = declaration.name.getText();
    Position at = Places.of(declaration.name);
    if (fluents.containsKey(name)) {
      throw at.error("the fluent '" + name + "' is declared already");
    }
    if (declaration.parameters.size() > Limits.VARIABLES) {
      throw at.error("'" + name + "' passes the limit of " + Limits.VARIABLES + " parameters");
    }
    List<Type> parameters = declaration.parameters.stream().map(this::type).toList();
    Fluent.Kind kind =
        choose(
            declaration.kind,
            "kind of fluent",
            Maps.uniqueIndex(List.of(Fluent.Kind.values()), Fluent.Kind::toString));
    Type range =
        choose(
            declaration.range,
            "type",
            ImmutableMap.<String, Type>builder().putAll(BUILT_IN).putAll(types).buildOrThrow());
    if (kind == Fluent.Kind.ACTION && range.kind() == Type.Kind.OBJECT) {
      throw Places.of(declaration.range)
          .error(
              "actions whose value is an object are not supported; make the object a parameter of a"
                  + " bool action");
    }
    long initial = 0;
    Expr.Named object = null;
    for (OptionContext option : declaration.option()) {
      if (choose(option.key, "option", ImmutableMap.of("default", true, "level", false))) {
        if (range.kind() == Type.Kind.OBJECT) {
          object =
              new Expr.Named(
                  range,
                  Literals.bare(option.literal().getText()),
                  Places.of(option.literal().start));
          continue;
        }
        initial = Literals.value(Literal.of(option.literal()), at.source(), name, range, members);
        if (kind == Fluent.Kind.ACTION && !Double.isFinite(range.decode(initial))) {
          throw Places.of(option.key).error("an action's default must be finite");
        }
      }
    }
    Fluent fluent = new Fluent(name, kind, parameters, range, initial, fluents.size(), at);
    fluents.put(name, fluent);
    if (object != null) {
      objectDefaults.put(fluent, object);
    }
  }

  private static <T> T choose(Token word, String what, Map<String, T> choices) {
    T choice = choices.get(word.getText());
    if (choice == null) {
      throw Places.of(word)
          .error(
              "unknown "
                  + what
                  + " '"
                  + word.getText()
                  + "'"
                  + Suggestions.orList(word.getText(), choices.keySet()));
    }
    return choice;
  }
}
