package io.relata.wrappers;

import io.relata.model.Step;

/** How an episode went: its undiscounted return, its number of steps, and how it ended. */
public record EpisodeStatistics(double totalReward, int length, Step.Status status) {}
