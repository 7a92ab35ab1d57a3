package io.panelkit.bench;

import io.panelkit.Data;
import java.io.IOException;
import java.nio.file.Files;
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
  private static final int CALLS = 9;
  private static final int SLOW_CALLS = 5;

  /** The warm time is the median of the calls after these. */
  private static final int COLD_CALLS = 2;

  /** As for the peers, a first call that takes longer than this stands alone. */
  private static final double SLOW_SECONDS = 10;

  private Bench() {}

  /** Prints what it measured as one line of JSON, and leaves a job's table in JOB.txt. */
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
    double[] seconds = new double[scale > 1 ? SLOW_CALLS : CALLS];
    Job.Result result = Job.Result.NONE;
    for (int call = 0; call < seconds.length; call++) {
      long start = System.nanoTime();
      result = job.run(data, file, scale);
      seconds[call] = (System.nanoTime() - start) / 1e9;
      if (scale == 1 && seconds[0] > SLOW_SECONDS) {
        Arrays.fill(seconds, seconds[0]);
        break;
      }
    }
    Files.writeString(folder.resolve(arguments[1] + ".txt"), result.text());
    Arrays.sort(seconds, COLD_CALLS, seconds.length);
    double[] figures = result.figures();
    double[] alike = arguments[2].equals("file") ? job.alike(data).orElse(figures) : figures;
    System.out.printf(
        Locale.ROOT,
        "{\"cold\": %f, \"seconds\": %f, \"bytes\": %d, \"figures\": %s, \"alike\": %s}%n",
        seconds[0],
        seconds[(COLD_CALLS + seconds.length) / 2],
        Panels.bytes(data),
        Arrays.toString(figures),
        Arrays.toString(alike));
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
      case "long" -> Panels.manyPeriods(scale);
      case "crossed" -> Panels.crossed(2_000 * scale);
      case "staggered" -> Panels.staggered(scale);
      case "counts" -> Panels.counts(100_000 * scale);
      case "binary" -> Panels.binary(20_000 * scale);
      case "smallbinary" -> Panels.binary(1_000 * scale);
      default -> Panels.linear(scale);
    };
  }

  private static Path file(Path folder, String panel, int scale) {
    return folder.resolve(panel + (scale == 1 ? "" : scale) + ".csv");
  }
}
