package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts delimited text into blocks of whole records, for several threads to parse. */
final class TextBlocks {
  /** Small enough to stay in a core's cache while it is parsed. */
  static final int SIZE = 1 << 19;

  /** Held back from each block, so that any notes under the table all come in the last. */
  private static final int TAIL = 1 << 13;

  private static final int LONGEST_RECORD = 1 << 26;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** One thread's buffer, and the block that it holds. */
  static final class Block {
    byte[] bytes = new byte[SIZE + 1];
    int length;
    int index;
  }

  private final InputStream text;
  private final byte separator;
  private final Quoting quoting;
  private byte[] rest = new byte[0];
  private int count;
  private boolean ended;

  TextBlocks(InputStream text, TextDialect dialect) {
    this.text = text;
    this.separator = dialect.separator();
    this.quoting = dialect.quoting();
  }

  /** Hands out no more blocks. */
  synchronized void stop() {
    ended = true;
  }

  /** Fills {@code block} with the next records, and says whether there were any. */
  synchronized boolean next(Block block) throws IOException {
    if (ended) {
      return false;
    }
    if (block.bytes.length < 2 * rest.length) {
      block.bytes = new byte[2 * rest.length];
    }
    System.arraycopy(rest, 0, block.bytes, 0, rest.length);
    int length = rest.length;
    block.index = count++;
    while (true) {
      byte[] bytes = block.bytes;
      length += text.readNBytes(bytes, length, bytes.length - 1 - length);
      if (length < bytes.length - 1) {
        ended = true;
        bytes[length] = '\n';
        block.length = withoutFooter(bytes, length + 1);
        return true;
      }
      block.length = lastRecordEnd(bytes, length - TAIL);
      if (block.length > 0) {
        rest = Arrays.copyOfRange(bytes, block.length, length);
        return true;
      }
      if (length >= LONGEST_RECORD) {
        ended = true;
        throw new PanelException(
            "The row that starts \"%s\" runs on for more than 64 MB. Look there for a quote that never closes."
                .formatted(TableBounds.brief(CodePage.raw(bytes, 0, 100))));
      }
      block.bytes = Arrays.copyOf(bytes, 2 * length + 1);
    }
  }

  /**
   * The end of the last record that ends before {@code limit}, by the rules of {@link
   * FieldSplitter}.
   */
  private int lastRecordEnd(byte[] bytes, int limit) {
    int end = 0;
    for (int at = 0; at < limit; ) {
      int quote = nextQuote(bytes, at, limit);
      for (int i = quote - 1; i >= at; i--) {
        if (bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n')) {
          end = i + 1;
          break;
        }
      }
      at = quote + 1;
      if (quote < limit && opensField(bytes, quote)) {
        at = nextQuote(bytes, at, limit) + 1;
        while (at < limit && (bytes[at] == '"' || isEscaped(bytes, at - 1))) {
          at = nextQuote(bytes, isEscaped(bytes, at - 1) ? at : at + 1, limit) + 1;
        }
      }
    }
    return end;
  }

  private boolean isEscaped(byte[] bytes, int quote) {
    return quoting.escapes && bytes[quote - 1] == '\\';
  }

  private boolean opensField(byte[] bytes, int quote) {
    int at = quote - 1;
    while (at >= 0 && bytes[at] == ' ' && separator != ' ') {
      at--;
    }
    return at < 0 || bytes[at] == separator || bytes[at] == '\n' || bytes[at] == '\r';
  }

  /** Only one thread can cut at a time, so this looks at eight bytes at once. */
  private static int nextQuote(byte[] bytes, int from, int limit) {
    int at = from;
    for (; at + Long.BYTES <= limit; at += Long.BYTES) {
      long others = (long) LONGS.get(bytes, at) ^ 0x2222222222222222L;
      long zeros = (others - 0x0101010101010101L) & ~others & 0x8080808080808080L;
      if (zeros != 0) {
        return at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
      }
    }
    while (at < limit && bytes[at] != '"') {
      at++;
    }
    return at;
  }

  private int withoutFooter(byte[] bytes, int length) {
    List<TableBounds.Row> rows = new ArrayList<>();
    List<Integer> ends = new ArrayList<>(List.of(length));
    for (int end = length; end > 0 && length - end < TAIL; ) {
      int start = end - (end > 1 && bytes[end - 1] == '\n' && bytes[end - 2] == '\r' ? 2 : 1);
      while (start > 0 && bytes[start - 1] != '\n' && bytes[start - 1] != '\r') {
        start--;
      }
      FieldSplitter fields = new FieldSplitter(bytes, start, end, separator, quoting.forTrial());
      TableBounds.Row row = new TableBounds.Row(0, fields.record());
      if ((row.filled() > 1 && !row.isMarkedAsNote())
          || fields.unclosed
          || row.first().endsWith("\"")) {
        break;
      }
      rows.add(0, row);
      ends.add(start);
      end = start;
    }
    return ends.get(TableBounds.footer(rows));
  }
}
