package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SortedMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepositoryTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          competitions/IPPC2011/SysAdmin/MDP,          SysAdmin_MDP_ippc2011
          competitions/IPPC2011/Traffic/POMDP,         Traffic_CTM_POMDP_ippc2011
          competitions/IPPC2014/Traffic/MDP,           Traffic_MDP_ippc2014
          competitions/IPPC2018/WildlifePreserve/p12,  WildlifePreserve_V12_ippc2018
          rddlrepository/archive/gym/CartPole/Discrete, CartPole_Discrete_gym
          standalone/Reservoir/Discrete,               Reservoir_Discrete
          standalone/Navigation,                       Navigation_Continuous
          """)
  void aFolderHasItsNameInAnyCase(String path, String name, @TempDir Path root) throws IOException {
    Path file =
        Files.createFile(Files.createDirectories(root.resolve(path)).resolve("domain.rddl"));
    SortedMap<String, Path> domains = RddlRepository.open(root).domains();
    assertThat(domains.keySet()).containsExactly(name);
    assertThat(domains.get(name.toUpperCase(Locale.ROOT))).isEqualTo(file);
  }
}
