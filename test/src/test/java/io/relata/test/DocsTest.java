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
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Follows the docs' links, and runs their Java. The blocks of one page form one program. */
class DocsTest {
  private static final Pattern BLOCK = Pattern.compile("```java\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)");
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

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(Stream.of(Path.of("../README.md")), docs)
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  @TestFactory
  Stream<DynamicTest> everyPageRuns(@TempDir Path folder) throws IOException {
    List<Path> pages = pages().stream().filter(page -> !code(page).isEmpty()).toList();
    assertThat(pages).isNotEmpty();
    return pages.stream()
        .map(
            page ->
                DynamicTest.dynamicTest(
                    page.toString(),
                    () -> run(code(page), Files.createTempDirectory(folder, "page"))));
  }

  @Test
  void everyLinkLeadsSomewhereAndEveryPageIsLinked() throws IOException {
    Set<Path> linked = new HashSet<>(Set.of(Path.of("../README.md")));
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(TextFiles.read(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
        }
        linked.add(target.normalize());
      }
    }
    assertThat(linked).containsAll(pages());
  }

  private static Stream<String> anchors(Path page) {
    return TextFiles.read(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .map(anchor -> anchor.toLowerCase(Locale.ROOT));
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
