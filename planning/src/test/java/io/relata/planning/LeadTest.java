package io.relata.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LeadTest {
  /** Each pair saves 2, and the references lie this far on either side of -100. */
  private static Lead saving(int pairs, double luck) {
    Lead lead = new Lead();
    for (int pair = 0; pair < pairs; pair++) {
      double reference = -100 + (pair % 2 == 0 ? luck : -luck);
      lead.add(reference + 2, reference);
    }
    return lead;
  }

  @Test
  void aSmallSavingBesideLargeLuckTakesManyPairs() {
    assertThat(saving(4, 20).isAhead(2)).isFalse();
    assertThat(saving(40, 20).isAhead(2)).isTrue();
  }

  @Test
  void withoutLuckTwoPairsAreEnough() {
    assertThat(saving(1, 0).isAhead(2)).isFalse();
    assertThat(saving(2, 0).isAhead(2)).isTrue();
  }

  @Test
  void stepsThatAreNotClearAddUpToAnEpisodeThatIs() {
    Lead episode = new Lead();
    IntStream.range(0, 3).forEach(step -> episode.add(saving(2, 20)));
    assertThat(episode.isAhead(0.5)).isFalse();

    IntStream.range(0, 20).forEach(step -> episode.add(saving(2, 20)));
    assertThat(episode.isAhead(0.5)).isTrue();
  }
}
