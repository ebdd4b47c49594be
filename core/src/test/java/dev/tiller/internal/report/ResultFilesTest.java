package dev.tiller.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.Progress;
import dev.tiller.api.Status;
import dev.tiller.internal.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ResultFilesTest {
  private static String text(Storage.Content content) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    content.writeTo(out);
    return out.toString(UTF_8);
  }

  @Test
  void theResultHasEveryFieldAndNullForWhatDoesNotExist() throws IOException {
    assertThat(text(out -> ResultJson.write(Runs.small(Status.LIMIT), out)))
        .isEqualToIgnoringWhitespace(
            """
            {"format": 1, "run": {"id": "nightly", "started": "2026-01-05T02:00:00Z"},
             "status": "limit", "message": "About <script>alert(1)</script>\\u001B[2J.",
             "notes": ["A note on <script>alert(1)</script>"],
             "objective": 1.5, "objective_standard_error": 0.5,
             "variables": {"w": [0.0, 0.25, -0.75], "t": 1.0E-7},
             "labels": {"w": ["<script>alert(1)</script>", "=1+1", "a,\\"b\\""]},
             "standard_errors": {"w": [null, 0.1, 0.2], "t": null},
             "standard_error_reasons": {"w": ["at its lower bound", null, null], "t": "not identified"},
             "constraints": {"budget": {"value": 0.0, "shadow_price": 3.0},
                             "caps": {"value": [0.5, -2.0], "shadow_price": [0.0, null]}},
             "certificate": {"stationarity": 1.0E-7, "stationarity_bound": null, "violation": 2.0,
                             "violation_margin": null, "theta": null, "penalty": 10.0, "samples": 90},
             "work": {"rows": 90, "rows_skipped": 4, "oracle_calls": 900, "passes": 10.0,
                      "iterations": 2, "spark_jobs": 0, "load_seconds": 0.1, "solve_seconds": 0.2,
                      "standard_error_seconds": 0.3},
             "paper": {"stops": [3, 4, 0.5, "x"]}}
            """);
  }

  @Test
  void labelsStayTextInTheSolutionAndNumbersStayNumbers() throws IOException {
    List<String> lines =
        text(out -> CsvFiles.solution(Runs.small(Status.OPTIMAL), out)).lines().toList();

    assertThat(lines.get(0))
        .isEqualTo("variable,index,label,value,standard_error,lower_95,upper_95");
    assertThat(lines.get(2)).matches("w,1,'=1\\+1,0.25,0.1,0.05400\\d+,0.44599\\d+");
    assertThat(lines.get(3)).startsWith("w,2,\"a,\"\"b\"\"\",-0.75,");
    assertThat(lines.get(4)).isEqualTo("t,,,1.0E-7,,,");
  }

  @Test
  void theTraceHasARowForEachIteration() throws IOException {
    assertThat(text(out -> CsvFiles.trace(Runs.small(Status.OPTIMAL), out)).lines().skip(1))
        .containsExactly("0,9,9,1.0E308,0.0,,1.0,0.1", "1,90,900,-1.0E308,2.0,1.0E-7,10.0,0.2");
  }

  @ParameterizedTest
  @EnumSource(Status.class)
  void thePageStandsAloneAndKeepsTheUsersTextAsText(Status status) throws IOException {
    String page = text(out -> HtmlReport.write(Runs.small(status), out));

    assertThat(page)
        .doesNotContain("<script", "http:", "https:", "src=", "href=", "NaN", "Infinity")
        .contains("&lt;script&gt;alert(1)&lt;/script&gt;")
        .containsSubsequence(
            "<h1>", "Variables", "Constraints", "<svg", "Problem", "Data", "Timings");
    assertThat(page.split("<svg", -1)).hasSize(1 + 5);
    assertThat(page.contains("<h1>Solved")).isEqualTo(status == Status.OPTIMAL);
  }

  @Test
  void aWideModelShowsItsScalarsAndItsLargestComponents() throws IOException {
    Finished run = Runs.wide(200_000);

    assertThat(text(out -> HtmlReport.write(run, out)))
        .hasSizeLessThan(50_000)
        .contains(
            "<td>b</td>",
            "w[199998]",
            "all 200,000: from 0 to 200000, with 1 at zero",
            "too many variables")
        .doesNotContain("w[5]");
    assertThat(Summary.of(run).lines())
        .hasSizeLessThan(45)
        .contains("No standard errors: too many variables.");
  }

  @Test
  void theSummaryGivesIntervalsSlackAndNoControlCodes() {
    assertThat(Summary.of(Runs.small(Status.INFEASIBLE)).replaceAll(" +", " "))
        .startsWith("infeasible: ")
        .contains("w[=1+1] 0.25 0.1 0.054 to 0.446", "t 1e-7 - not identified")
        .contains("caps[0] met 0.5 0.5 0", "caps[1] VIOLATED -2 0 inf")
        .contains("90 of 100; 6 left out by 'where'; 4 skipped for a missing cell")
        .doesNotContain("\033");
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "-0.0,0",
    "1234.5678,1230",
    "0.00012345,0.000123",
    "0.000012,1.2e-5",
    "999999,1e6",
    "-2.5e12,-2.5e12"
  })
  void figuresAreRoundedToSignificantDigits(double value, String shown) {
    assertThat(Figures.digits(value, 3)).isEqualTo(shown);
  }

  @Test
  void aLongTraceKeepsItsEndsInBoundedRoom() {
    Trace trace = new Trace(List.of());
    for (int i = 0; i <= 100_001; i++) {
      trace.add(new Trace.Step(new Progress(i, 1, i, 0, 0, 0, 0), i));
    }

    List<Integer> kept = trace.steps().stream().map(step -> step.progress().iteration()).toList();
    assertThat(kept)
        .hasSizeBetween(Trace.CAPACITY / 2, Trace.CAPACITY + 1)
        .isSorted()
        .startsWith(0)
        .endsWith(100_001);
  }
}
