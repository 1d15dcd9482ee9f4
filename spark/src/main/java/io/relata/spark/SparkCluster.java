package io.relata.spark;

import com.google.common.util.concurrent.Futures;
import io.relata.experiment.Cluster;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs each trial as one Spark task. Spark runs a task again if its executor is lost. */
public final class SparkCluster implements Cluster {
  private static final String VECTOR_FLAG = "--add-modules=jdk.incubator.vector";
  private static final int CONNECT_MILLIS = 5000;

  private final JavaSparkContext context;
  private final boolean owned;

  private SparkCluster(JavaSparkContext context, boolean owned) {
    this.context = context;
    this.owned = owned;
  }

  /**
   * On a context of your own, which closing leaves open. Its executors need Relata's classes and
   * yours.
   */
  public static SparkCluster on(JavaSparkContext context) {
    return new SparkCluster(context, false);
  }

  /**
   * Starts a Spark application. It sends the executors the jar that this class came from and the
   * given ones. Spark's system properties apply.
   */
  public static SparkCluster connect(String master, List<Path> jars) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "relata")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            .setExecutorEnv("OPT_OUT_TRACKING", "true");
    conf.set(
        "spark.executor.extraJavaOptions",
        conf.get("spark.executor.extraJavaOptions", "") + " " + VECTOR_FLAG);
    if (master.matches("local.*|spark://(localhost|127\\.[\\d.]+):\\d+")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    boolean inProcess = master.matches("local(\\[.*)?");
    jars.stream()
        .filter(jar -> !inProcess && !Files.isRegularFile(jar))
        .findFirst()
        .ifPresent(
            folder -> {
              throw new BadInputException(
                  folder + " cannot be sent to a cluster; pack it as a jar");
            });
    checkReachable(master);
    JavaSparkContext context = start(conf, master);
    if (!inProcess) {
      Stream.concat(
              Arrays.stream(JavaSparkContext.jarOfClass(SparkCluster.class)),
              jars.stream().map(jar -> jar.toUri().toString()))
          .forEach(context::addJar);
    }
    return new SparkCluster(context, true);
  }

  /** Spark itself would try for a minute. */
  private static void checkReachable(String master) {
    Matcher address = Pattern.compile("spark://([^:,]+):(\\d{1,5})").matcher(master);
    if (address.matches()) {
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(address.group(1), Integer.parseInt(address.group(2))),
            CONNECT_MILLIS);
      } catch (IOException | IllegalArgumentException e) {
        throw new BadInputException(
            "no Spark master answers at " + master + ": " + e.getMessage(), e);
      }
    }
  }

  private static JavaSparkContext start(SparkConf conf, String master) {
    try {
      return new JavaSparkContext(conf);
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Spark could not be started with the master " + master + ": " + e.getMessage(), e);
    }
  }

  @Override
  public Future<byte[]> submit(Job job) {
    return Futures.lazyTransform(
        context.parallelize(new ArrayList<>(List.of(0)), 1).map(only -> job.run()).collectAsync(),
        results -> results.get(0));
  }

  @Override
  public void close() {
    if (owned) {
      context.close();
    }
  }

  /** For the command's {@code --master}. */
  public static final class Connector implements Provider {
    public Connector() {}

    @Override
    public Cluster connect(String master, List<Path> jars) {
      return SparkCluster.connect(master, jars);
    }
  }
}
