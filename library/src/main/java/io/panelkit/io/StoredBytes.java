package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;

/**
 * Bytes that can be read more than once, gzipped or not.
 *
 * @param size the number of bytes as stored
 */
public record StoredBytes(String name, long size, Opener opener) {
  /** Opens the stored bytes. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  private static final int BUFFER = 1 << 16;

  /** The content, unzipped. {@code consumed} hears of the stored bytes as they are read. */
  InputStream open(LongConsumer consumed) throws IOException {
    InputStream stored = new BufferedInputStream(new Counted(opener.open(), consumed), BUFFER);
    try {
      return isGzip(stored)
          ? new BufferedInputStream(new GZIPInputStream(stored, BUFFER), BUFFER)
          : stored;
    } catch (IOException | RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  InputStream open() throws IOException {
    return open(bytes -> Interrupts.check());
  }

  boolean isGzip() throws IOException {
    try (InputStream stored = new BufferedInputStream(opener.open())) {
      return isGzip(stored);
    }
  }

  private static boolean isGzip(InputStream in) throws IOException {
    in.mark(2);
    boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    return gzip;
  }

  /** The file's name without its extensions. */
  String stem() {
    return name.replaceFirst("(?i)(\\.[a-z]{3,4})?(\\.gz)?$", "");
  }

  /** Refuses a file whose table would take more than all the memory that Java may use. */
  void requireMemory(double bytes) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLarge();
    }
  }

  PanelException tooLarge() {
    return new PanelException(
        ("%s does not fit in the %d MB of memory that Java may use. Save only the columns and rows"
                + " that you need, or give Java more memory with -Xmx.")
            .formatted(name, Runtime.getRuntime().maxMemory() >> 20));
  }

  private static final class Counted extends FilterInputStream {
    private final LongConsumer consumed;

    Counted(InputStream in, LongConsumer consumed) {
      super(in);
      this.consumed = consumed;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int read = in.read(buffer, from, length);
      consumed.accept(Math.max(0, read));
      return read;
    }
  }
}
