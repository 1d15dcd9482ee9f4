package io.relata.gnn.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Doubles;
import io.relata.data.FactorGraph;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.State;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputScalesTest {
  private static final BaseModel MODEL = BaseModel.builder().real("x").build();

  private static InputScales after(double... values) {
    InputScales scales = new InputScales(MODEL);
    observe(scales, values);
    return scales;
  }

  private static void observe(InputScales scales, double... values) {
    BaseGroundedModel instance = BaseGroundedModel.builder(MODEL).build();
    scales.observe(
        Arrays.stream(values)
            .mapToObj(value -> FactorGraph.of(instance, State.builder().set("x", value).build()))
            .toList());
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
  void smallIntegersShowTheirParityButNotToAnEarlierAgent() {
    InputScales scales = new InputScales(BaseModel.builder().integer("phase").build());
    assertThat(DoubleStream.of(0, 1, 2, -3, 101).mapToObj(value -> scales.parity(0, value)))
        .containsExactly(1f, -1f, 1f, -1f, 1f);

    scales.restore(scales.toJson().without("parity"));
    assertThat(scales.parity(0, 1)).isEqualTo(1);
  }

  @Test
  void aOneHotHasItsFullWeightButNotInAnEarlierAgent() {
    BaseModel.Builder builder = BaseModel.builder();
    IntStream.range(0, 100).forEach(place -> builder.bool("at" + place));
    BaseGroundedModel instance = BaseGroundedModel.builder(builder.build()).build();
    InputScales scales = new InputScales(instance.model());
    scales.observe(List.of(FactorGraph.of(instance, State.builder().add("at7").build())));
    scales.restore(scales.toJson());
    assertThat(scales.nullaryWeight()).isEqualTo(1);

    scales.restore(scales.toJson().without("nullaryFacts"));
    assertThat(scales.nullaryWeight()).isEqualTo(0.1f);
  }

  @Test
  void smallValuesShowAmongManyMagnitudes() {
    InputScales scales =
        after(new Random(0).doubles(1000, -3, 9).map(power -> Math.pow(10, power)).toArray());
    InputScales restored = new InputScales(MODEL);
    restored.restore(scales.toJson());

    assertThat(restored.magnitude(0, 1e-3) - restored.magnitude(0, -1e-3)).isGreaterThan(0.5f);
    assertThat(restored.magnitude(0, 100) - restored.magnitude(0, 1)).isGreaterThan(0.1f);
    assertThat(restored.magnitudeGradient(0, 0.01))
        .isCloseTo(
            (restored.magnitude(0, 0.0101) - restored.magnitude(0, 0.0099)) / 0.0002f,
            within(0.1f));
  }

  @Test
  void extremesStayBounded() {
    InputScales scales = after(1, 2, Double.POSITIVE_INFINITY);
    assertThat(scales.magnitude(0, Double.NEGATIVE_INFINITY)).isBetween(-20f, -2f);
    assertThat(scales.deviation(0, Double.MAX_VALUE)).isCloseTo(2, within(1e-3f));
  }

  @ParameterizedTest
  @CsvSource({"1e6, 1", "-9999, 100", "1e300, 10"})
  void wildReadingsAreLeftOutWheneverTheyCome(double wild, int count) {
    double[] ordinary = new Random(0).doubles(1000, -1, 1).toArray();
    InputScales scales = after(0.5, 0.5, wild, 0.5);
    observe(
        scales, Doubles.concat(DoubleStream.generate(() -> wild).limit(count).toArray(), ordinary));
    observe(scales, wild, 0);

    assertThat(scales.deviation(0, 0.5) - scales.deviation(0, -0.5)).isGreaterThan(1.5f);
  }

  @Test
  void aLastingChangeOfScaleIsFollowed() {
    InputScales scales = after(new Random(0).doubles(1000).toArray());
    observe(scales, new Random(1).doubles(1000, 0, 1e6).toArray());
    assertThat(scales.magnitude(0, 4e5)).isCloseTo(1, within(0.1f));
  }
}
