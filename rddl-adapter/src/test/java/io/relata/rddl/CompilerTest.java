package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Program;
import io.relata.model.Action;
import io.relata.model.Dynamics;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The optimised, compiled rules against the plain interpreter on the rules as written. */
class CompilerTest {
  private static final int THINGS = 4;

  private static final String DOMAIN =
      """
      domain generated {
        types { thing : object; colour : {@red, @green, @blue}; };
        pvariables {
          LINK(thing, thing) : { non-fluent, bool, default = false };
          TRI(thing, thing, thing) : { non-fluent, bool, default = false };
          MARK(thing) : { non-fluent, bool, default = false };
          ALL(thing, thing) : { non-fluent, bool, default = true };
          K(thing, thing) : { non-fluent, int, default = 1 };
          M(thing, thing) : { non-fluent, real, default = 0.0 };
          NEXT(thing) : { non-fluent, thing };
          SHADE(thing) : { non-fluent, colour, default = @red };
          on(thing) : { state-fluent, bool, default = false };
          x(thing) : { state-fluent, real, default = 0.0 };
          paint(thing) : { state-fluent, colour, default = @green };
          n : { state-fluent, int, default = 0 };
          b(thing) : { interm-fluent, bool };
          i(thing) : { interm-fluent, int };
          r(thing) : { interm-fluent, real };
        };
        cpfs {
          on'(?p) = Bernoulli(0.5);
          x'(?p) = (Poisson(4) - 4) / 2;
          paint'(?p) = UnnormDiscrete_{?c : colour} 1;
          n' = Poisson(2) - 1;
          b(?p) = %s;
          i(?p) = %s;
          r(?p) = %s;
        };
        reward = sum_{?p : thing} r(?p);
        action-preconditions { exists_{?p : thing} %s; };
      }
      """;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("expressions", 500));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void generatedExpressionsHaveTheSameValues(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    RandomExpressions expressions = new RandomExpressions(random);
    int depth = 2 + (int) (seed % 4);
    String domain =
        DOMAIN.formatted(
            expressions.of('B', depth),
            expressions.of('I', depth),
            expressions.of('R', depth),
            expressions.of('B', depth));
    RddlInstance loaded = Problems.load(domain, instance(random));
    Instance instance = loaded.internals().instance();
    List<Program> programs =
        List.of(
            loaded.internals().interpreter(instance.rules()),
            loaded.internals().interpreter(loaded.internals().rules()),
            loaded.internals().program());
    assertThat(loaded.internals().program()).isNotInstanceOf(programs.get(0).getClass());
    List<List<Double>> traces = programs.stream().map(program -> trace(instance, program)).toList();
    assertThat(traces.get(1)).as("optimised " + domain).isEqualTo(traces.get(0));
    assertThat(traces.get(2)).as("compiled " + domain).isEqualTo(traces.get(0));
    assertAgrees(loaded.internals().newDynamics(), loaded, domain);
    assertAgrees(Problems.compiled(loaded), loaded, domain);
  }

  private static void assertAgrees(Dynamics dynamics, RddlInstance loaded, String domain) {
    RddlSimulator simulator = loaded.newSimulator(Constraints.IGNORE);
    Supplier<double[]> state = () -> loaded.internals().instance().state(simulator.frame().cells());
    for (int step = 0; step < 6; step++) {
      double[] before = state.get();
      double[] next = new double[before.length];
      double reward = simulator.step(Action.noop());
      assertThat(dynamics.step(before, new double[0], simulator.lastSeed(), next))
          .as("on a tape " + domain)
          .isEqualTo(reward);
      assertThat(next).containsExactly(state.get(), within(0.0));
    }
  }

  private static List<Double> trace(Instance instance, Program program) {
    Frame frame = new Frame(instance);
    Layout layout = instance.layout();
    List<Double> trace = new ArrayList<>();
    for (int step = 0; step < 6; step++) {
      frame.begin(Seeds.split(1, step));
      trace.add(program.holds(0, frame) ? 1.0 : 0.0);
      trace.add(program.step(frame));
      for (Fluent fluent : instance.domain().fluents(Fluent.Kind.INTERMEDIATE)) {
        for (int index = 0; index < THINGS; index++) {
          trace.add(
              fluent.range().decode(frame.cells()[layout.offset(fluent, false) + index]) + 0.0);
        }
      }
      System.arraycopy(
          frame.cells(),
          layout.nextState(),
          frame.cells(),
          0,
          layout.region(Fluent.Kind.STATE).length());
    }
    return trace;
  }

  private static String instance(RandomGenerator random) {
    StringBuilder facts = new StringBuilder();
    double density = random.nextDouble(0.5);
    Consumer<String> maybe = fact -> facts.append(random.nextDouble() < density ? fact : "");
    for (int a = 0; a < THINGS; a++) {
      facts.append("NEXT(t%d) = t%d;".formatted(a, random.nextInt(THINGS)));
      maybe.accept("MARK(t%d);".formatted(a));
      maybe.accept("SHADE(t%d) = @blue;".formatted(a));
      for (int b = 0; b < THINGS; b++) {
        maybe.accept("LINK(t%d, t%d);".formatted(a, b));
        maybe.accept("~ALL(t%d, t%d);".formatted(a, b));
        maybe.accept("K(t%d, t%d) = %d;".formatted(a, b, random.nextInt(-2, 3)));
        maybe.accept("M(t%d, t%d) = %d.5;".formatted(a, b, random.nextInt(-2, 3)));
        maybe.accept("TRI(t%d, t%d, t%d);".formatted(a, b, random.nextInt(THINGS)));
      }
    }
    return "instance i { objects { thing : {t0, t1, t2, t3}; }; non-fluents { "
        + facts
        + " }; horizon = 9; discount = 1.0; }";
  }
}
