package io.panelkit.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a .dta file, read in order. No length is believed beyond the bytes that remain. */
final class StataInput {
  private final InputStream in;
  private long remaining;
  ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  StataInput(InputStream in, long size) {
    this.in = in;
    this.remaining = size;
  }

  long remaining() {
    return remaining;
  }

  ByteBuffer bytes(long length) throws IOException {
    if (length < 0 || length > remaining || length > Integer.MAX_VALUE - 8) {
      throw new IOException("a part of " + length + " bytes is due where " + remaining + " remain");
    }
    byte[] bytes = new byte[(int) length];
    if (in.readNBytes(bytes, 0, bytes.length) < length) {
      throw new IOException("it ends too soon");
    }
    remaining -= length;
    return ByteBuffer.wrap(bytes).order(order);
  }

  long unsigned(int width) throws IOException {
    return unsigned(bytes(width), 0, width);
  }

  static long unsigned(ByteBuffer bytes, int at, int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      int next = bytes.order() == ByteOrder.BIG_ENDIAN ? i : width - 1 - i;
      value = value << 8 | (bytes.get(at + next) & 0xff);
    }
    return value;
  }

  /** Raw text in a field of {@code width} bytes, which a zero may end early. */
  String text(long width) throws IOException {
    return text(bytes(width), 0, (int) width);
  }

  static String text(ByteBuffer bytes, int at, int width) {
    int end = at;
    while (end < at + width && bytes.get(end) != 0) {
      end++;
    }
    return raw(bytes, at, end);
  }

  static String raw(ByteBuffer bytes, int from, int to) {
    return CodePage.raw(bytes.array(), bytes.arrayOffset() + from, bytes.arrayOffset() + to);
  }

  List<String> texts(int count, int width) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      texts.add(text(width));
    }
    return texts;
  }

  /** Passes {@code tag} if it comes next. */
  boolean skip(String tag) throws IOException {
    in.mark(tag.length());
    byte[] found = in.readNBytes(tag.length());
    if (CodePage.raw(found, 0, found.length).equals(tag)) {
      remaining -= found.length;
      return true;
    }
    in.reset();
    return false;
  }

  void expect(String tags) throws IOException {
    if (!skip(tags)) {
      throw new IOException(tags + " is missing");
    }
  }
}
