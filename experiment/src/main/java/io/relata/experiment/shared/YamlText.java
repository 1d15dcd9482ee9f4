package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import java.io.StringReader;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Reads YAML as a JSON tree. Values mean what they do in YAML 1.2, so {@code 010} is ten and {@code
 * on} is a word. Aliases and merges are followed.
 */
record YamlText(String source) {
  // Each can double the tree.
  private static final int MOST_ALIASES = 30;

  static JsonNode parse(String text, String source) {
    // YAML forbids tabs in indentation, but editors put them there. DOS ends a file with Ctrl-Z.
    String spaced =
        Pattern.compile("(?m)^[ \\t]+")
            .matcher(text.replace("\u001a", ""))
            .replaceAll(indent -> indent.group().replace("\t", "    "));
    LoaderOptions options = new LoaderOptions();
    options.setMergeOnCompose(true);
    options.setMaxAliasesForCollections(MOST_ALIASES);
    YamlText reader = new YamlText(source);
    try {
      List<JsonNode> documents =
          Streams.stream(new Yaml(options).composeAll(new StringReader(spaced)))
              .map(reader::tree)
              .filter(document -> !document.isNull())
              .toList();
      if (documents.size() > 1) {
        throw new BadInputException(
            source + ": it holds " + documents.size() + " YAML documents, but one is expected");
      }
      return documents.isEmpty() ? JsonText.object() : documents.get(0);
    } catch (MarkedYAMLException e) {
      throw reader.error(e.getProblemMark(), e.getProblem());
    } catch (YAMLException e) {
      throw new BadInputException(source + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  private JsonNode tree(Node node) {
    if (node.isTwoStepsConstruction()) {
      throw error(node.getStartMark(), "this holds an alias of itself");
    }
    if (node instanceof SequenceNode list) {
      return JsonText.mapper()
          .createArrayNode()
          .addAll(Lists.transform(list.getValue(), this::tree));
    }
    if (node instanceof MappingNode map) {
      ObjectNode object = JsonText.object();
      for (NodeTuple entry : map.getValue()) {
        if (!(entry.getKeyNode() instanceof ScalarNode key)) {
          throw error(entry.getKeyNode().getStartMark(), "a key must be a name");
        }
        if (object.replace(key.getValue(), tree(entry.getValueNode())) != null) {
          throw error(key.getStartMark(), "Duplicate field '" + key.getValue() + "'");
        }
      }
      return object;
    }
    return scalar((ScalarNode) node);
  }

  private static JsonNode scalar(ScalarNode node) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    String text = node.getValue();
    if (node.getTag().equals(Tag.NULL)) {
      return nodes.nullNode();
    }
    if (node.getTag().equals(Tag.BOOL) && text.matches("(?i)true|false")) {
      return nodes.booleanNode(Boolean.parseBoolean(text));
    }
    String digits = text.replace("_", "").replaceFirst("^\\+", "");
    if (node.isPlain() && text.matches("[-+]?\\d[\\d_]{0,99}")) {
      return JsonText.parse(new BigInteger(digits).toString(), "a number");
    }
    Double real = node.getTag().equals(Tag.FLOAT) ? Doubles.tryParse(digits) : null;
    return real != null ? nodes.numberNode(real) : nodes.textNode(text);
  }

  private BadInputException error(Mark at, String cause) {
    return new BadInputException(
        source
            + ":"
            + (at.getLine() + 1)
            + ":"
            + (at.getColumn() + 1)
            + ": not valid YAML: "
            + cause);
  }
}
