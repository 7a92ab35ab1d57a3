package io.panelkit.display.chart;

import java.util.Arrays;

/** A growing run of points, in which a gap lifts the pen. */
final class Points {
  private double[] xs = new double[16];
  private double[] ys = new double[16];
  private int size;

  static Points of(double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " values of x, but " + y.length + " of y");
    }
    Points points = new Points();
    for (int i = 0; i < x.length; i++) {
      points.add(x[i], y[i]);
    }
    return points;
  }

  /** Adds a point, or a gap if it is not finite. */
  void add(double x, double y) {
    if (Double.isFinite(x) && Double.isFinite(y)) {
      append(x, y);
    } else {
      gap();
    }
  }

  void gap() {
    if (size > 0 && !Double.isNaN(ys[size - 1])) {
      append(xs[size - 1], Double.NaN);
    }
  }

  void segment(double x1, double y1, double x2, double y2) {
    add(x1, y1);
    add(x2, y2);
    gap();
  }

  void rectangle(double left, double bottom, double right, double top) {
    add(left, bottom);
    add(left, top);
    segment(right, top, right, bottom);
  }

  boolean isEmpty() {
    return size == 0;
  }

  double[] x() {
    return Arrays.copyOf(xs, size);
  }

  double[] y() {
    return Arrays.copyOf(ys, size);
  }

  private void append(double x, double y) {
    if (size == xs.length) {
      xs = Arrays.copyOf(xs, 2 * size);
      ys = Arrays.copyOf(ys, 2 * size);
    }
    xs[size] = x;
    ys[size++] = y;
  }
}
