package dev.tiller.internal.checkpoint;

import dev.tiller.api.Progress;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.report.Trace;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The bytes of a checkpoint, big-endian: a mark, the format's number, the identity, the trace, the
 * state's named arrays, and last a CRC-32C of all before it. Every later format keeps the mark, the
 * number and the checksum where they are, so that damage is never taken for a newer format.
 */
final class CheckpointFormat {
  static final int FORMAT = 1;

  /** "TILLERCK" in ASCII. */
  private static final long MARK = 0x54494c4c4552434bL;

  private static final int BUFFER_BYTES = 1 << 16;

  private CheckpointFormat() {}

  static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new CheckedOutputStream(stream, checksum), BUFFER_BYTES));
    out.writeLong(MARK);
    out.writeInt(FORMAT);
    writeIdentity(checkpoint.identity(), out);
    out.writeInt(checkpoint.trace().size());
    for (Trace.Step step : checkpoint.trace()) {
      writeStep(step, out);
    }
    out.writeInt(checkpoint.state().entries().size());
    for (Map.Entry<String, double[]> entry : checkpoint.state().entries().entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeInt(entry.getValue().length);
      for (double value : entry.getValue()) {
        out.writeLong(Double.doubleToRawLongBits(value));
      }
    }
    out.flush();
    out.writeInt((int) checksum.getValue());
    out.flush();
  }

  /** Whether the checksum holds for a file of this many bytes. Only such a file may be read. */
  static boolean isIntact(InputStream in, long size) throws IOException {
    CRC32C checksum = new CRC32C();
    byte[] buffer = new byte[BUFFER_BYTES];
    for (long left = size - Integer.BYTES; left > 0; left -= buffer.length) {
      checksum.update(buffer, 0, in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length)));
    }
    byte[] stored = in.readNBytes(Integer.BYTES);
    return size > Long.BYTES + Integer.BYTES
        && stored.length == Integer.BYTES
        && ByteBuffer.wrap(stored).getInt() == (int) checksum.getValue();
  }

  static Checkpoint read(InputStream stream, String file) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(stream, BUFFER_BYTES));
    if (in.readLong() != MARK || in.readInt() != FORMAT) {
      throw Place.of(file)
          .error(
              "a later release of Tiller wrote this checkpoint. Use that release, or leave out --resume to start afresh.");
    }
    Identity identity = readIdentity(in);
    List<Trace.Step> trace = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      trace.add(readStep(in));
    }
    Snapshot state = new Snapshot();
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      double[] values = new double[in.readInt()];
      for (int i = 0; i < values.length; i++) {
        values[i] = in.readDouble();
      }
      state.put(name, values);
    }
    return new Checkpoint(identity, trace, state);
  }

  private static void writeIdentity(Identity identity, DataOutputStream out) throws IOException {
    out.writeInt(identity.parts().size());
    for (Map.Entry<String, Long> part : identity.parts().entrySet()) {
      out.writeUTF(part.getKey());
      out.writeLong(part.getValue());
    }
    out.writeLong(identity.rows());
    out.writeLong(identity.content());
    out.writeLong(identity.partitioning());
  }

  private static Identity readIdentity(DataInputStream in) throws IOException {
    Map<String, Long> parts = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      parts.put(in.readUTF(), in.readLong());
    }
    return new Identity(parts, in.readLong(), in.readLong(), in.readLong());
  }

  private static void writeStep(Trace.Step step, DataOutputStream out) throws IOException {
    Progress progress = step.progress();
    out.writeInt(progress.iteration());
    out.writeLong(progress.samples());
    out.writeLong(progress.oracleCalls());
    out.writeDouble(progress.objective());
    out.writeDouble(progress.violation());
    out.writeDouble(progress.stationarity());
    out.writeDouble(progress.penalty());
    out.writeDouble(step.seconds());
  }

  private static Trace.Step readStep(DataInputStream in) throws IOException {
    Progress progress =
        new Progress(
            in.readInt(),
            in.readLong(),
            in.readLong(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble());
    return new Trace.Step(progress, in.readDouble());
  }
}
