package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;

/** The rows of a block that a tape is working on. */
final class Tile {
  /** Whether there may be several rows, so that sums over them are kept in lanes. */
  final boolean laned;

  Block block = Block.ofPositions(0, 1);
  int first;
  int rows = 1;

  /** The group of the first row. */
  int group;

  Tile(boolean laned) {
    this.laned = laned;
  }

  /** Where the tile's part of a dense column starts. */
  int start(int column) {
    return column * block.rows() + first;
  }
}
