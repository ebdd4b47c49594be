package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.tiller.internal.problem.ProblemReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The snippets of the README and the docs work. A page is followed from its top in a scratch copy
 * of the project's layout. A comment on the line before a block may say {@code not run: REASON}, or
 * {@code file: NAME} to save the block beside the examples for later ones.
 */
@Tag("slow")
class ManualIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)(?:^<!-- ([^\\n]*) -->\\n)?^```(\\w*)\\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("\\]\\(([\\w./-]+)(#[\\w-]+)?\\)");

  /** Commands that build or test the project, which .ci/run does itself, or that time it. */
  private static final Pattern ELSEWHERE =
      Pattern.compile(
          "(?m)^(mvn |git clone |cd tiller|\\.ci/run|\\.\\./shared/|scripts/benchmark)(.*\\\\\\n)*.*$");

  private static final List<String> LINKED = List.of("scripts", "spark-job");

  @TempDir Path folder;

  static Stream<String> pages() {
    return Stream.concat(
            Stream.of("README.md"),
            Stream.of(Command.ROOT.resolve("docs").toFile().list())
                .sorted()
                .map(name -> "docs/" + name))
        .filter(page -> page.endsWith(".md") && Files.exists(Command.ROOT.resolve(page)));
  }

  private void layOut() throws Exception {
    for (String name : LINKED) {
      Files.createSymbolicLink(folder.resolve(name), Command.ROOT.resolve(name));
    }
    Command.start(Command.ROOT, Map.of(), "cp", "-R", "conf", "examples", "docs", folder).exits(0);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(String page) throws IOException {
    Path file = Command.ROOT.resolve(page);

    assertThat(
            LINK.matcher(Files.readString(file))
                .results()
                .map(link -> file.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everySnippetRuns(String page) throws Exception {
    Matcher block = BLOCK.matcher(Files.readString(Command.ROOT.resolve(page)));
    layOut();
    try {
      while (block.find()) {
        String remark = Objects.requireNonNullElse(block.group(1), "");
        if (remark.startsWith("file: ")) {
          Files.writeString(
              folder.resolve("examples").resolve(remark.substring("file: ".length())),
              block.group(3));
        }
        if (!remark.startsWith("not run: ")) {
          run(block.group(2), block.group(3));
        }
      }
    } finally {
      shell("scripts/cluster stop; rm " + String.join(" ", LINKED));
    }
  }

  private void run(String language, String text) throws Exception {
    switch (language) {
      case "sh" -> shell(ELSEWHERE.matcher(text).replaceAll(""));
      case "yaml" -> problem(text);
      case "java" ->
          assertThat(
                  Files.readString(
                      Command.ROOT.resolve("examples/java-api/src/main/java/example/Tour.java")))
              .as("the project that .ci/run builds and runs")
              .containsIgnoringWhitespaces(text);
      default ->
          assertThat(language)
              .as("a language that is output, or is run by another block")
              .isIn("", "text", "json", "python", "csv", "mermaid");
    }
  }

  private void shell(String commands) throws Exception {
    Map<String, String> environment =
        Map.of(
            "TILLER_CLUSTER_DIR",
            folder + "/cluster",
            "TILLER_CLUSTER_PORT",
            Integer.toString(Cluster.freePort()));
    String submit = "spark-submit() { scripts/cluster submit \"$@\"; }\n";
    Command.start(folder, environment, "bash", "-euxc", submit + commands).exits(0);
  }

  /** A whole problem is solved. A part of one is read, with the least that completes it. */
  private void problem(String yaml) throws Exception {
    boolean variables = Pattern.compile("(?m)^variables:").matcher(yaml).find();
    boolean objective = Pattern.compile("(?m)^m(in|ax)imi[sz]e:").matcher(yaml).find();
    if (variables && objective) {
      Command.tiller(
              folder, "solve", Files.writeString(folder.resolve("examples/snippet.yaml"), yaml))
          .exits(0);
    } else {
      String whole =
          yaml + (variables ? "" : "variables: {unused: 0}\n") + (objective ? "" : "minimize: 0\n");
      assertThatCode(() -> ProblemReader.read(whole)).as(yaml).doesNotThrowAnyException();
    }
  }
}
