package io.relata.examples.scheduling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.examples.scheduling.Shop.Operation;
import io.relata.experiment.Problem;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.wrappers.EnvironmentChecker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobShopTest {
  // Machine 1 has 10 to do, and need never wait.
  private static final String THREE_JOBS = "3 2\n0 3 1 2\n1 4 0 4\n0 1 1 4\n";

  @TempDir Path folder;

  private Shop read(String text) throws IOException {
    return Shop.read(Files.writeString(folder.resolve("shop.txt"), text));
  }

  @Test
  void bothModelsPassTheChecker() {
    for (Problem problem : List.of(new JobShops(), new PlainJobShop.Shops())) {
      for (String size : List.of("1x1", "4x3")) {
        assertThat(EnvironmentChecker.check(() -> problem.newEnvironment(size)).problems())
            .isEmpty();
      }
    }
  }

  @Test
  void theRulesOfChoiceLeaveOutNoBestSchedule() {
    Planner exhaustive = Planner.of(SearchBudget.simulations(1_000_000));
    for (long seed = 0; seed < 5; seed++) {
      assertThat(
              exhaustive
                  .best(1, () -> new JobShops().newEnvironment("3x2"), seed)
                  .get(0)
                  .discountedReturn())
          .isEqualTo(
              exhaustive
                  .best(1, () -> new PlainJobShop.Shops().newEnvironment("3x2"), seed)
                  .get(0)
                  .discountedReturn());
    }
  }

  @Test
  void theBestScheduleIsFoundAndDrawn() throws IOException {
    read(THREE_JOBS);
    Path agent = folder.resolve("agent.relata");
    Agent.create(JobShop.MODEL, NetworkConfig.defaults()).save(agent);
    Path chart = folder.resolve("chart.svg");
    JobShops.main(
        new String[] {
          agent.toString(), folder.resolve("shop.txt").toString(), "60", chart.toString()
        });

    assertThat(chart).content().contains(">10</text>");
    assertThat(Files.readAllLines(chart)).filteredOn(line -> line.contains("hsl(")).hasSize(6);
  }

  @Test
  void bothLayoutsAreReadAsPeopleSaveThem() throws IOException {
    Shop shop = read(THREE_JOBS);
    assertThat(shop.jobs().get(1)).containsExactly(new Operation(1, 4), new Operation(0, 4));
    assertThat(read("\uFEFF# three jobs\r\n3\t2\r\n\r\n0,3,1,2\r\n1;4;0;4\r\n 0 1 1 4"))
        .isEqualTo(shop);
    assertThat(
            read(
                "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
                    + "3 2 840612802 398197754 10 10\n"
                    + "Times\n"
                    + "3 2\n"
                    + "4 4\n"
                    + "1 4\n"
                    + "Machines\n"
                    + "1 2\n"
                    + "2 1\n"
                    + "1 2\n"))
        .isEqualTo(shop);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 4 0 4 | 2 4 0 4   | shop.txt:3: a machine of job 2 is '2', but must be from 0 to 1
          1 4 0 4 | 1 -4 0 4  | shop.txt:3: a time of job 2 is '-4'
          1 4 0 4 | 1 4.5 0 4 | shop.txt:3: a time of job 2 is 4.5, but must be whole
          0 1 1 4 | 0 1 1     | shop.txt:4: the file ends before a time of job 3
          0 1 1 4 | 0 1 1 4 7 | shop.txt:4: more follows the last of 3 jobs
          """)
  void aFaultIsLocated(String good, String bad, String message) {
    assertThatThrownBy(() -> read(THREE_JOBS.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
