package io.panelkit.display.table;

import java.nio.ByteBuffer;

/** The size of a picture, in pixels. */
public record PngSize(int width, int height) {
  /** Pictures hold twice the pixels that they take up, to be sharp on dense screens and paper. */
  public static final int DENSITY = 2;

  /** Where a PNG's header holds its width, which its height follows. */
  private static final int WIDTH_OFFSET = 16;

  /** The size at which one of our pictures is shown. */
  public static PngSize onScreen(byte[] png) {
    ByteBuffer header = ByteBuffer.wrap(png).position(WIDTH_OFFSET);
    return new PngSize(header.getInt() / DENSITY, header.getInt() / DENSITY);
  }
}
