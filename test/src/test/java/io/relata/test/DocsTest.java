package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.support.shared.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java in the docs. The blocks of one page form one program. */
class DocsTest {
  private static final Pattern BLOCK = Pattern.compile("```java\\n(.*?)```", Pattern.DOTALL);
  private static final String IMPORTS =
      Stream.of(
              "io.relata.model",
              "io.relata.data",
              "io.relata.wrappers",
              "io.relata.gnn",
              "io.relata.policy",
              "io.relata.rl",
              "io.relata.rl.learning",
              "io.relata.support",
              "io.relata.planning",
              "io.relata.analysis",
              "io.relata.experiment",
              "java.sql",
              "io.relata.rddl",
              "io.relata.pddl",
              "io.relata.classical",
              "java.time",
              "io.relata.examples",
              "java.nio.file",
              "java.util")
          .map(name -> "import " + name + ".*;")
          .collect(Collectors.joining());

  @TestFactory
  Stream<DynamicTest> everyPageRuns(@TempDir Path folder) throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      List<Path> pages =
          Stream.concat(Stream.of(Path.of("../README.md")), docs)
              .filter(page -> page.toString().endsWith(".md") && !code(page).isEmpty())
              .toList();
      assertThat(pages).isNotEmpty();
      return pages.stream()
          .map(
              page ->
                  DynamicTest.dynamicTest(
                      page.toString(),
                      () -> run(code(page), Files.createTempDirectory(folder, "page"))));
    }
  }

  private static String code(Path page) {
    return BLOCK
        .matcher(TextFiles.read(page))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining("\n"));
  }

  private static void run(String code, Path folder) throws Exception {
    // The docs name files from the top of the checkout, and must not write there.
    String placed =
        code.replace("Path.of(\"examples/", "Path.of(\"../examples/")
            .replaceAll("Path\\.of\\((\"[^\"/]*\")\\)", "scratch.resolve($1)");
    Path source =
        Files.writeString(
            folder.resolve("Page.java"),
            IMPORTS
                + "public class Page { public static void run(Path scratch) throws Exception {\n"
                + placed
                + "}}");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, DocsTest.class.getClassLoader())) {
      loader.loadClass("Page").getMethod("run", Path.class).invoke(null, folder);
    }
  }
}
