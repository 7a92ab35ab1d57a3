package io.panelkit.kernel.protocol;

import java.util.List;
import java.util.Map;

/** An error as Jupyter has it. A notebook shows the lines alone; other programs read the rest. */
public record Failure(String name, String value, List<String> lines) {
  Map<String, Object> fields() {
    return Map.of("ename", name, "evalue", value, "traceback", lines);
  }
}
