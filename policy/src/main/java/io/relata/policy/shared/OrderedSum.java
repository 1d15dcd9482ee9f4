package io.relata.policy.shared;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Adds arrays in the order of their numbers, in whichever order threads finish them. Each is added
 * as soon as it may be, so no thread waits for another, and nothing is left to add at the end.
 */
final class OrderedSum {
  private final float[] total;
  private final float[][] finished;
  private final Deque<float[]> free = new ArrayDeque<>();
  private int next;

  OrderedSum(int length, int terms) {
    total = new float[length];
    finished = new float[terms + 1][];
  }

  /** An array to add a term to, once for each place. It may be the total. */
  synchronized float[] begin(int term) {
    return term == next ? total : free.isEmpty() ? new float[total.length] : free.pop();
  }

  synchronized void finish(int term, float[] array) {
    finished[term] = array;
    for (float[] due = finished[next]; due != null; due = finished[++next]) {
      if (due != total) {
        for (int i = 0; i < total.length; i++) {
          total[i] += due[i];
        }
        Arrays.fill(due, 0);
        free.push(due);
      }
    }
  }

  synchronized float[] total() {
    return total;
  }
}
