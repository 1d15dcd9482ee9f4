package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Results;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.sources.RddlFiles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.rddl.InstanceGenerator;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata generate}. */
@Command(
    name = "generate",
    description = {
      "Make up instances that are like some given ones, and write them beside a copy of the"
          + " domain.",
      "Example: relata generate greenhouse --instances 1-3 --count 20 --out more"
    })
public final class GenerateCommand implements Callable<Integer> {
  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Option(names = "--count", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int count = 30;

  @Option(
      names = "--min-scale",
      paramLabel = "X",
      description =
          "The first one's ground state and action fluents, as a multiple of the largest given"
              + " instance's. Default: ${DEFAULT-VALUE}.")
  private double minScale = 0.5;

  @Option(
      names = "--max-scale",
      paramLabel = "X",
      description = "The same for the last one. Default: ${DEFAULT-VALUE}.")
  private double maxScale = 2;

  @Mixin private final SeedOption seed = new SeedOption();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder, which can then stand as DOMAIN.")
  private Path out = Path.of("");

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    Settings.checkBetween("--count", count, 1, 10_000);
    Settings.checkBetween("--max-scale", maxScale, 0, 100);
    Settings.checkBetween("--min-scale", minScale, 0, maxScale);
    if (Files.exists(out) && !(Files.isDirectory(out) && MoreFiles.listFiles(out).isEmpty())) {
      throw new BadInputException(out + " exists, and is no empty folder; choose another --out");
    }
    RddlFiles files = domain.load(console).rddl();
    if (files.domain().hasInstance()) {
      throw new BadInputException(
          "the domain's file holds an instance, which would hide those beside its copy; move that"
              + " to a file of its own");
    }
    InstanceGenerator generator =
        InstanceGenerator.like(List.copyOf(files.instances(domain.list()).values()));
    List<InstanceGenerator.Generated> made =
        IntStream.range(0, count)
            .parallel()
            .mapToObj(
                i ->
                    generator.generate(
                        Seeds.split(seed.value(), i),
                        minScale + (maxScale - minScale) * i / Math.max(1, count - 1)))
            .flatMap(Optional::stream)
            .toList();
    if (made.isEmpty()) {
      throw new BadInputException(
          "no instance that was made up could be played like the given ones; give more of them, or"
              + " a lower --min-scale");
    }
    if (made.size() < count) {
      console.say(
          "Only " + made.size() + " of the " + count + " could be played like the given ones.");
    }

    AtomicFiles.write(out.resolve("domain.rddl"), files.text());
    ObjectNode json = JsonText.object();
    Results table = new Results(json, "instances");
    for (int number = 1; number <= made.size(); number++) {
      RddlInstance instance = made.get(number - 1).instance();
      AtomicFiles.write(out.resolve("instance" + number + ".rddl"), made.get(number - 1).text());
      table
          .add(String.valueOf(number))
          .put("objects", "objects", instance.groundedModel().objects().size())
          .put("groundStateFluents", "state fluents", instance.groundStateFluents());
    }
    console.result(json, table.toString());
    return 0;
  }
}
