package io.relata.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroundingTest {
  @Property(seed = "1", tries = 500)
  void anyNamesSurviveTheTextForm(
      @ForAll @Size(min = 1, max = 4)
          List<@StringLength(max = 4) @Chars({'a', ' ', ',', '(', ')', '"', '\n'}) String> names) {
    Grounding grounding = new Grounding(names.get(0), names.subList(1, names.size()));
    assertThat(Grounding.parse(grounding.toString())).isEqualTo(grounding);
  }

  @Test
  void spacesAndEmptyBracketsAreIgnored() {
    assertThat(Grounding.parse(" at ( a , @b ) ")).isEqualTo(Grounding.of("at", "a", "@b"));
    assertThat(Grounding.parse("total()")).isEqualTo(Grounding.of("total"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "at(", "at(a", "at(a,)", "at(a))", "(a)", "a,b", "at(a)b"})
  void brokenTextIsRefused(String text) {
    assertThatThrownBy(() -> Grounding.parse(text)).isInstanceOf(BadInputException.class);
  }
}
