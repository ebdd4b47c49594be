package dev.tiller.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.Progress;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressLogTest {
  private final ByteArrayOutputStream shown = new ByteArrayOutputStream();
  private double now;

  private ProgressLog log(boolean terminal) {
    return new ProgressLog(new PrintStream(shown, true, UTF_8), terminal, () -> now);
  }

  private void loadForHalfAMinute(ProgressLog log) {
    log.stage("loading");
    for (now = 0; now < 30; now++) {
      log.share(now / 40);
      log.tick();
    }
  }

  @Test
  void aLogGetsAPlainLineNowAndThen() {
    loadForHalfAMinute(log(false));

    assertThat(shown.toString(UTF_8).lines())
        .containsExactly("loading: 25%, 10 s elapsed", "loading: 50%, 20 s elapsed");
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawnAndThenErased() {
    try (ProgressLog log = log(true)) {
      loadForHalfAMinute(log);
    }

    assertThat(shown.toString(UTF_8))
        .doesNotContain("\n")
        .endsWith("\r\033[Kloading: 72%, 29 s elapsed\r\033[K");
  }

  @Test
  void iterationsLineUpUnderTheirHeadAndAreThinnedOnceThereAreMany() {
    ProgressLog log = log(false);
    for (int i = 0; i < 10_000; i++) {
      now = i / 1000.0;
      log.progress(new Progress(i, 4096, i, -1.234567891234e-10, 0, Double.NaN, 10));
    }

    List<String> lines = shown.toString(UTF_8).lines().toList();
    assertThat(lines.get(1).strip().split(" +", -1))
        .containsExactly("0", "4,096", "-1.23456789e-10", "0", "-", "10", "0.00", "s");
    assertThat(lines)
        .hasSizeBetween(210, 220)
        .allMatch(line -> line.length() == lines.get(0).length());
  }
}
