package io.relata.policy.shared;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Collections2;
import java.util.List;
import org.junit.jupiter.api.Test;

class OrderedSumTest {
  @Test
  void theOrderOfFinishingHasNoSay() {
    // In floats, only this order and its like give 3.
    float[] terms = {1, 1e9f, -1e9f, 3};
    for (List<Integer> order : Collections2.permutations(List.of(0, 1, 2, 3))) {
      OrderedSum sum = new OrderedSum(1, terms.length);
      for (int term : order) {
        float[] array = sum.begin(term);
        array[0] += terms[term];
        sum.finish(term, array);
      }
      assertThat(sum.total()).containsExactly(3);
    }
  }
}
