package io.relata.gnn.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.data.FactorGraph;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputScalesTest {
  private static final BaseModel MODEL = BaseModel.builder().real("x").build();

  private static InputScales after(double... values) {
    InputScales scales = new InputScales(MODEL);
    for (double value : values) {
      scales.observe(
          FactorGraph.of(
              BaseGroundedModel.builder(MODEL).build(), State.builder().set("x", value).build()),
          40);
    }
    return scales;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e30})
  void featuresDoNotDependOnTheUnit(double unit) {
    InputScales scales = after(unit, 7 * unit);
    assertThat(scales.magnitude(0, 5 * unit)).isCloseTo(1, within(1e-6f));
    assertThat(scales.deviation(0, 7 * unit))
        .isCloseTo((float) (1 / Math.sqrt(1.25)), within(1e-6f));
  }

  @Test
  void smallDifferencesBetweenLargeNumbersShow() {
    InputScales scales = after(1e12 + 1, 1e12 + 2);
    assertThat(scales.deviation(0, 1e12 + 2) - scales.deviation(0, 1e12 + 1)).isGreaterThan(1);
  }

  @Test
  void extremesStayBounded() {
    InputScales scales = after(1, 2, Double.POSITIVE_INFINITY);
    assertThat(scales.magnitude(0, Double.NEGATIVE_INFINITY)).isBetween(-20f, -2f);
    assertThat(scales.deviation(0, Double.MAX_VALUE)).isCloseTo(2, within(1e-3f));
  }
}
