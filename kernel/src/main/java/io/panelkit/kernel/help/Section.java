package io.panelkit.kernel.help;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A heading of the manual, with the Markdown up to the next one. A page's title has level 1. */
record Section(String page, int level, String heading, String body) {
  /** A row of a table, with the table's header. */
  record Row(List<String> header, List<String> cells) {}

  private static final Pattern EXAMPLE = Pattern.compile("(?ms)^```java\\b.*?^```");

  /** The sections of a page. A link to another page is left as its words alone. */
  static List<Section> of(String page, String markdown) {
    List<Section> sections = new ArrayList<>();
    StringBuilder body = new StringBuilder();
    String heading = "# " + page;
    boolean inCode = false;
    for (String line : (markdown + "\n# ").lines().toList()) {
      inCode ^= line.strip().startsWith("```");
      if (inCode || !line.matches("#+ .*")) {
        body.append(inCode ? line : line.replaceAll("!?\\[([^]]*)]\\((?!http)[^) ]*\\)", "$1"));
        body.append('\n');
        continue;
      }
      if (!sections.isEmpty() || !heading.equals("# " + page) || !body.toString().isBlank()) {
        int level = heading.indexOf(' ');
        sections.add(
            new Section(page, level, heading.substring(level + 1), body.toString().strip()));
      }
      heading = line;
      body.setLength(0);
    }
    return sections;
  }

  String markdown() {
    return "#".repeat(level + 2) + " " + heading + "\n\n" + body;
  }

  /** The blocks of Java, with their fences. */
  List<String> examples() {
    return EXAMPLE.matcher(body).results().map(found -> found.group()).toList();
  }

  List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    List<String> header = List.of();
    for (String line : body.lines().toList()) {
      if (!line.startsWith("|")) {
        header = List.of();
      } else if (header.isEmpty()) {
        header = cells(line);
      } else if (!line.matches("[-|: ]+") && cells(line).size() == header.size()) {
        rows.add(new Row(header, cells(line)));
      }
    }
    return rows;
  }

  private static List<String> cells(String line) {
    return Stream.of(line.strip().replaceAll("^\\||\\|$", "").split("(?<!\\\\)\\|", -1))
        .map(String::strip)
        .toList();
  }
}
