package io.relata.policy.shared;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.gnn.Ordering;
import java.util.List;

/**
 * All that training changes.
 *
 * @param ordering still {@code AUTO} until training has seen an instance
 * @param optionalNumbers the numeric actions for which a coin says whether they leave their
 *     defaults
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Snapshot(
    float[] weights,
    JsonNode inputScales,
    ValueScale valueScale,
    Ordering ordering,
    List<String> optionalNumbers) {}
