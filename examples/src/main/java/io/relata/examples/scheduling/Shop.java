package io.relata.examples.scheduling;

import io.relata.examples.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A job shop: each job's operations must run in order, each on its machine for its time. */
public record Shop(int machines, List<List<Operation>> jobs) {
  private static final int MOST_JOBS = 1000;
  private static final int MOST_MACHINES = 100;
  private static final int LONGEST = 20_000;

  /** One step of a job. */
  public record Operation(int machine, int time) {}

  /** For a name such as {@code 15x10}, a random shop for each seed; else that of a file. */
  public static LongFunction<Shop> named(String name) {
    Matcher size = Pattern.compile("([1-9]\\d{0,2})x([1-9]\\d?)").matcher(name);
    if (size.matches()) {
      return seed -> random(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)), seed);
    }
    Shop shop = read(Path.of(name));
    return seed -> shop;
  }

  /** As Taillard drew his: times from 1 to 99, and each job's machines in a random order. */
  static Shop random(int jobs, int machines, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<List<Operation>> all = new ArrayList<>();
    while (all.size() < jobs) {
      List<Operation> job = new ArrayList<>();
      while (job.size() < machines) {
        job.add(new Operation(job.size(), 1 + random.nextInt(99)));
      }
      Collections.shuffle(job, random);
      all.add(job);
    }
    return new Shop(machines, all);
  }

  /**
   * Reads the numbers of jobs and machines, and then a machine from 0 and a time for each
   * operation. Taillard's own files, with a table of Times and one of Machines from 1, are read
   * too.
   */
  static Shop read(Path file) {
    Words words = new Words(file);
    boolean hasTables = words.has("Times");
    if (hasTables) {
      words.skipTo("\\d+");
    }
    int count = words.whole("the number of jobs", 1, MOST_JOBS);
    int machines = words.whole("the number of machines", 1, MOST_MACHINES);
    int[] times = new int[count * machines];
    if (hasTables) {
      words.skipTo("Times");
      words.next("Times");
      Arrays.setAll(times, i -> words.whole("a time of job " + (i / machines + 1), 0, LONGEST));
      if (!words.next("Machines").equalsIgnoreCase("Machines")) {
        throw words.error("expected Machines after " + times.length + " times");
      }
    }
    List<List<Operation>> jobs = new ArrayList<>();
    while (jobs.size() < count) {
      String ofJob = " of job " + (jobs.size() + 1);
      List<Operation> job = new ArrayList<>();
      while (job.size() < machines) {
        job.add(
            hasTables
                ? new Operation(
                    words.whole("a machine" + ofJob, 1, machines) - 1,
                    times[jobs.size() * machines + job.size()])
                : new Operation(
                    words.whole("a machine" + ofJob, 0, machines - 1),
                    words.whole("a time" + ofJob, 0, LONGEST)));
      }
      jobs.add(job);
    }
    if (!words.isEmpty()) {
      words.next("");
      throw words.error("more follows the last of " + count + " jobs; give each shop a file");
    }
    return new Shop(machines, jobs);
  }
}
