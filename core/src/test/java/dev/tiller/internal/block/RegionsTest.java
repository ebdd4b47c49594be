package dev.tiller.internal.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RegionsTest {
  private static final long MB = 1 << 20;

  @Test
  void anArrayOverHalfARegionTakesWholeOnesAndASmallerOneItsShare() {
    assertThat(Regions.room(MB / 2, MB)).isEqualTo(MB);
    assertThat(Regions.room(MB, MB)).isEqualTo(2 * MB);
    assertThat(Regions.room(MB / 2 - 16, MB)).isEqualTo(MB / 2);
    assertThat(Regions.room(400_000, MB)).isEqualTo(MB / 2);
  }

  @Test
  void denseBlocksOfAnyWidthWasteLessThanATenthAndKeepMostOfTheirRows() {
    for (int columns : IntStream.rangeClosed(1, 20_000).toArray()) {
      int rows = BlockBuilder.capacity(columns);
      long bytes = 8L * columns * rows;
      assertThat(rows).isGreaterThanOrEqualTo(Math.min(512, (1 << 20) / columns) / 3);
      for (long region = MB; region <= 32 * MB; region *= 2) {
        assertThat(Regions.room(bytes, region) - 16).isLessThan(bytes + bytes / 10);
      }
    }
  }

  @Test
  void narrowTablesHaveFullBlocks() {
    assertThat(BlockBuilder.capacity(0)).isEqualTo(512);
    assertThat(BlockBuilder.capacity(16)).isEqualTo(512);
  }
}
