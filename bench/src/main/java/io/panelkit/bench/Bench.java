package io.panelkit.bench;

import io.panelkit.Data;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import tech.tablesaw.api.Table;

/**
 * One step of the benchmark, in a JVM of its own so that the first call is cold. The arguments are
 * a folder; then {@code write PANEL SCALE}, {@code verbs FORM SCALE} or {@code JOB FORM SCALE},
 * where the form is {@code file} (the peers' CSV), {@code sorted}, {@code shuffled} or {@code
 * text}.
 */
public final class Bench {
  private static final double WARM_UP_SECONDS = 4;
  private static final int LEAST_WARM_UPS = 2;
  private static final int REPETITIONS = 9;
  private static final int SLOW_REPETITIONS = 3;

  private Bench() {}

  /** Prints what it measured as one line of JSON. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    int scale = Integer.parseInt(arguments[3]);
    if (arguments[1].equals("write")) {
      Panels.write(panel(arguments[2], scale), file(folder, arguments[2], scale));
      return;
    }
    if (arguments[1].equals("verbs")) {
      System.out.println(
          Verbs.timed(load("linear", arguments[2], file(folder, "linear", scale), scale), folder));
      return;
    }
    Job job = Job.valueOf(arguments[1].toUpperCase(Locale.ROOT));
    Path file = file(folder, job.panel, scale);
    Table data =
        job == Job.CSV || job.panel.isEmpty()
            ? Table.create()
            : load(job.panel, arguments[2], file, scale);
    long start = System.nanoTime();
    double[] figures = job.run(data, file, scale);
    double cold = since(start);
    for (int run = 0; run < LEAST_WARM_UPS || since(start) < cold + WARM_UP_SECONDS; run++) {
      job.run(data, file, scale);
    }
    double[] seconds = new double[scale > 1 ? SLOW_REPETITIONS : REPETITIONS];
    for (int run = 0; run < seconds.length; run++) {
      start = System.nanoTime();
      job.run(data, file, scale);
      seconds[run] = since(start);
    }
    Arrays.sort(seconds);
    double[] plm = arguments[2].equals("file") ? job.asPlm(data).orElse(figures) : figures;
    System.out.printf(
        Locale.ROOT,
        "{\"cold\": %f, \"seconds\": %f, \"bytes\": %d, \"figures\": %s, \"plm\": %s}%n",
        cold,
        seconds[seconds.length / 2],
        Panels.bytes(data),
        Arrays.toString(figures),
        Arrays.toString(plm));
  }

  private static Table load(String panel, String form, Path file, int scale) {
    return switch (form) {
      case "file" -> Data.read(file);
      case "shuffled" -> Panels.shuffled(panel(panel, scale));
      case "text" -> Panels.withTextUnits(panel(panel, scale));
      default -> panel(panel, scale);
    };
  }

  private static Table panel(String name, int scale) {
    return switch (name) {
      case "dynamic" -> Panels.dynamic(scale);
      case "mixed" -> Panels.mixed(scale);
      default -> Panels.linear(scale);
    };
  }

  private static Path file(Path folder, String panel, int scale) {
    return folder.resolve(panel + (scale == 1 ? "" : scale) + ".csv");
  }

  private static double since(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
