package dev.tiller.internal.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockTest {
  @Test
  void rowsKeepPositionsThatLieFarApartInAnyOrder() {
    long[] positions = {5L << 40, 3, (5L << 40) + (1L << 31), Long.MAX_VALUE / 2, 0};
    BlockBuilder builder = new BlockBuilder(0, 0, Block.CAPACITY);
    for (long position : positions) {
      builder.append(Block.ofPositions(position, 1), 0, 1);
    }
    assertThat(IntStream.range(0, 5).mapToLong(builder.build()::position).toArray())
        .containsExactly(positions);
  }

  @Test
  void aSliceHoldsItsOwnDenseAndSparseCells() {
    SparseRows matrix =
        new SparseRows(new int[] {0, 1, 1, 3}, new int[] {4, 0, 2}, new double[] {9, 1, 1});
    Block block =
        Block.consecutive(3, new double[] {1, 2, 3, 4, 5, 6}, new SparseRows[] {matrix}, 10);
    Block slice = block.slice(1, 3);
    assertThat(slice.dense()).containsExactly(2, 3, 5, 6);
    assertThat(slice.sparse(0).starts()).containsExactly(0, 0, 2);
    assertThat(slice.sparse(0).indices()).containsExactly(0, 2);
    assertThat(slice.sparse(0).values()).isNull();
    assertThat(slice.position(1)).isEqualTo(12);
  }
}
