package io.relata.classical.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.internal.ranking.Ranking;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleReader;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.pddl.shared.LiftedDomain;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What was learned of a domain beside the network, as the entry {@code planner.json} of an agent
 * file has it.
 *
 * @param order the names of the methods to try
 */
public record LearnedKnowledge(
    @Nullable RuleSet rules, @Nullable Ranking ranking, List<String> order) {

  private static final int VERSION = 1;

  public ObjectNode toJson() {
    ObjectNode json = JsonText.versioned(VERSION);
    order.forEach(json.putArray("order")::add);
    if (rules != null) {
      json.put("rules", rules.toString());
    }
    if (ranking != null) {
      ObjectNode own = json.putObject("ranking").put("rounds", ranking.rounds());
      ranking.statics().forEach(own.putArray("statics")::add);
      ObjectNode weights = own.putObject("weights");
      ranking.weights().forEach((colour, weight) -> weights.put(Long.toHexString(colour), weight));
    }
    return json;
  }

  public static LearnedKnowledge of(JsonNode json, LiftedDomain domain) {
    JsonText.checkVersion(json, VERSION);
    return new LearnedKnowledge(
        json.has("rules")
            ? RuleReader.rules("rules", JsonText.text(json.get("rules")), new Lexicon(domain))
            : null,
        json.has("ranking") ? ranking(json.get("ranking")) : null,
        JsonText.texts(JsonText.field(json, "order")));
  }

  private static Ranking ranking(JsonNode json) {
    SortedMap<Long, Integer> weights = new TreeMap<>();
    for (Map.Entry<String, JsonNode> weight : JsonText.entries(JsonText.field(json, "weights"))) {
      if (!weight.getKey().matches("\\p{XDigit}{1,16}") || !weight.getValue().isInt()) {
        throw new BadInputException("the ranking's weight '" + weight.getKey() + "' is damaged");
      }
      weights.put(Long.parseUnsignedLong(weight.getKey(), 16), weight.getValue().intValue());
    }
    return new Ranking(
        JsonText.count(JsonText.field(json, "rounds")),
        JsonText.texts(JsonText.field(json, "statics")),
        weights);
  }
}
