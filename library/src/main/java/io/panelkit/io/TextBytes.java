package io.panelkit.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Presents a text file as bytes in which digits, separators and line ends are ASCII. */
final class TextBytes {
  private TextBytes() {}

  /** Drops a byte-order mark, turns UTF-16 into UTF-8, and empties the lines to be skipped. */
  static InputStream of(InputStream content, ReadSettings settings) throws IOException {
    content.mark(4);
    byte[] start = Arrays.copyOf(content.readNBytes(4), 4);
    content.reset();
    Charset wide = isWide(settings.encoding) ? settings.encoding : wide(start);
    InputStream bytes = content;
    if (wide != null) {
      bytes =
          new BufferedInputStream(
              ReaderInputStream.builder()
                  .setReader(new InputStreamReader(content, wide.newDecoder()))
                  .setCharset(StandardCharsets.UTF_8)
                  .get());
    }
    bytes.mark(3);
    if (bytes.read() != 0xef || bytes.read() != 0xbb || bytes.read() != 0xbf) {
      bytes.reset();
    }
    return settings.headerLine > 1 || !settings.skipped.isEmpty()
        ? new Skipping(bytes, settings)
        : bytes;
  }

  /** The encoding of what {@link #of} returns, if the user has stated the file's. */
  static @Nullable Charset stated(ReadSettings settings) {
    return isWide(settings.encoding) ? StandardCharsets.UTF_8 : settings.encoding;
  }

  private static boolean isWide(@Nullable Charset charset) {
    return charset != null && charset.name().matches("(?i).*UTF-(16|32).*");
  }

  private static @Nullable Charset wide(byte[] b) {
    boolean little = b[0] == (byte) 0xff && b[1] == (byte) 0xfe;
    boolean big = b[0] == (byte) 0xfe && b[1] == (byte) 0xff;
    if ((little && b[2] == 0 && b[3] == 0) || (b[0] == 0 && b[1] == 0 && b[2] == (byte) 0xfe)) {
      return Charset.forName("UTF-32");
    }
    if (little || (b[0] > 0 && b[1] == 0 && b[2] != 0 && b[3] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return big || (b[0] == 0 && b[1] > 0 && b[2] == 0) ? StandardCharsets.UTF_16BE : null;
  }

  /** Turns skipped lines into spaces, so that all the others keep their numbers. */
  private static final class Skipping extends InputStream {
    private final InputStream in;
    private final ReadSettings settings;
    private int line = 1;
    private boolean skipping;
    private byte previous;

    Skipping(InputStream in, ReadSettings settings) {
      this.in = in;
      this.settings = settings;
      this.skipping = settings.skips(1);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int read = in.read(buffer, from, length);
      for (int i = from; i < from + read; i++) {
        byte b = buffer[i];
        if (b == '\r' || (b == '\n' && previous != '\r')) {
          skipping = settings.skips(++line);
        } else if (skipping && b != '\n') {
          buffer[i] = ' ';
        }
        previous = b;
      }
      return read;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
