package io.relata.policy.shared;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.gnn.Ordering;
import io.relata.policy.shared.choice.DrawRules;

/**
 * All that training changes.
 *
 * @param ordering still {@code AUTO} until training has seen an instance
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Snapshot(
    float[] weights,
    JsonNode inputScales,
    ValueScale valueScale,
    Ordering ordering,
    DrawRules draws) {}
