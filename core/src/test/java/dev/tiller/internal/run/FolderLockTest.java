package dev.tiller.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderLockTest {
  private static final Duration QUICK = Duration.ofMillis(10);

  @TempDir Path folder;

  private FolderLock acquire(String id, Duration beat) throws IOException {
    return FolderLock.acquire(new LocalStorage(), folder.toString(), id, beat);
  }

  @Test
  void aLivingRunKeepsTheFolderAndLeavesNothingBehind() throws IOException {
    try (FolderLock first = acquire("monday", QUICK)) {
      assertThatThrownBy(() -> acquire("tuesday", Duration.ofSeconds(1)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("another run, 'monday', is writing");
      first.verify();
    }

    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theClaimOfAProcessThatHasEndedIsTakenWithoutWaiting() throws IOException {
    Path claim = folder.resolve(".lock.1");
    FolderLock killed = acquire("monday", Duration.ofDays(1));
    Files.writeString(
        claim,
        Files.readString(claim)
            .replace("\n" + ProcessHandle.current().pid() + "\n", "\n" + Integer.MAX_VALUE + "\n"));
    killed.close();

    try (FolderLock next = acquire("tuesday", Duration.ofDays(1))) {
      next.verify();
      assertThat(folder.toFile().list()).containsOnly(".lock.2");
    }
  }

  @Test
  void aRunThatWentSilentLosesTheFolderAndFindsOut() throws IOException {
    try (FolderLock paused = acquire("monday", Duration.ofDays(1));
        FolderLock next = acquire("tuesday", QUICK)) {
      next.verify();
      assertThatThrownBy(paused::verify).hasMessageContaining("taken the folder over");
    }
  }

  @Test
  void ofRunsThatStartTogetherOneAloneWins() {
    List<CompletableFuture<Optional<FolderLock>>> attempts = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      attempts.add(
          CompletableFuture.supplyAsync(this::tryToAcquire, task -> new Thread(task).start()));
    }

    List<FolderLock> winners =
        attempts.stream().map(CompletableFuture::join).flatMap(Optional::stream).toList();
    winners.forEach(FolderLock::close);
    assertThat(winners).hasSize(1);
  }

  private Optional<FolderLock> tryToAcquire() {
    try {
      return Optional.of(acquire("racer", Duration.ofMillis(500)));
    } catch (BadInputException refused) {
      return Optional.empty();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }
}
