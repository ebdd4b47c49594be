package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The problem, its data, checkpoints, results and a warm start, all on a real HDFS on loopback. */
@Tag("slow")
class HdfsIT {
  @TempDir Path folder;

  private static org.apache.hadoop.fs.Path path(Object location) {
    return new org.apache.hadoop.fs.Path(location.toString());
  }

  private static JsonNode result(FileSystem files, String out) throws IOException {
    try (InputStream in = files.open(path(out + "/result.json"))) {
      return new JsonMapper().readTree(in);
    }
  }

  @Test
  void aRunStopsAtItsLimitResumesAndWarmsTheNext() throws Exception {
    Path job = Files.createDirectory(folder.resolve("job"));
    Command.tiller(folder, "solve", Problems.fit(job)).exits(0);
    JsonNode local = Command.result(folder.resolve("out/fit"));
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build()) {
      FileSystem files = hdfs.getFileSystem();
      files.copyFromLocalFile(path(job), path("/my job"));
      String home = hdfs.getURI() + "/my job";
      List<String> solve = List.of("solve", home + "/fit.yaml", "--out", home + "/out", "--resume");

      Command.tiller(
              folder,
              solve,
              "--set",
              "solver.max_calls=" + local.at("/work/oracle_calls").longValue() / 2)
          .exits(5);
      assertThat(Command.tiller(folder, solve).exits(0).err()).contains("Resumed from");
      Command.tiller(
              folder, solve, "--out", home + "/next", "--warm-start", home + "/out/result.json")
          .exits(0);

      Problems.assertAgree(result(files, home + "/out"), local);
      Problems.assertAgree(result(files, home + "/next"), local);
      assertThat(result(files, home + "/next").at("/work/passes").doubleValue())
          .isLessThan(local.at("/work/passes").doubleValue());
      assertThat(files.listStatus(path(home + "/out")))
          .extracting(status -> status.getPath().getName())
          .containsOnly("result.json", "solution.csv", "trace.csv", "report.html", "checkpoints");
    }
  }
}
