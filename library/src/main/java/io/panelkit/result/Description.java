package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.table.Document;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Descriptive figures: a table to read, and each figure by name.
 *
 * <pre>{@code
 * p.describe().stat("gaps");
 * p.summarize("lwage").stat("lwage:sd_within");
 * }</pre>
 */
public final class Description extends Report {
  private final Document content;
  private final Map<String, Double> stats;

  @Internal
  public Description(Document content, Map<String, Double> stats) {
    this.content = content;
    this.stats = Collections.unmodifiableMap(new LinkedHashMap<>(stats));
  }

  /** One figure. An unknown name lists them all. */
  public double stat(String name) {
    return Names.find(name, stats.keySet())
        .map(stats::get)
        .orElseThrow(() -> new PanelException(Names.unknown("statistic", name, stats.keySet())));
  }

  /** Every figure, by name. */
  public Map<String, Double> stats() {
    return stats;
  }

  @Override
  protected Document document() {
    return content;
  }
}
