package io.panelkit.display.office;

import static io.panelkit.display.office.MathElement.group;

import io.panelkit.display.office.MathElement.Face;
import io.panelkit.display.office.MathElement.Group;
import io.panelkit.display.office.MathElement.Run;
import io.panelkit.display.office.MathElement.Setting;
import io.panelkit.display.table.Entry;
import io.panelkit.display.table.LatexText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the LaTeX of our equations as Office Math, which Word shows and edits as its own. */
final class LatexMath {
  private static final Pattern TOKEN =
      Pattern.compile("(?s)\\\\(?:begin|end)\\{\\w+}|\\\\[A-Za-z]+|\\\\.|\\d+(?:\\.\\d+)?|.");
  private static final String END = "";
  private static final String NEW_ROW = "\\\\";

  /** Word sizes brackets and operators by itself. */
  private static final Set<String> IGNORED =
      Set.of(
          " ",
          "\\left",
          "\\right",
          "\\big",
          "\\Big",
          "\\bigg",
          "\\Bigg",
          "\\textstyle",
          "\\displaystyle",
          "\\!");

  private static final Set<String> CLOSERS = Set.of(END, "}", ")", "]", "&", NEW_ROW);
  private static final Set<String> FUNCTIONS =
      Set.of("\\log", "\\ln", "\\exp", "\\min", "\\max", "\\Pr", "\\det", "\\lim");
  private static final Map<String, String> SPACES =
      Map.of(
          "\\,",
          "\u2009",
          "\\;",
          " ",
          "\\ ",
          " ",
          "\\quad",
          "\u00A0".repeat(3),
          "\\qquad",
          "\u00A0".repeat(6));
  private static final Map<String, String> ACCENTS =
      Map.of("\\hat", "\u0302", "\\widehat", "\u0302", "\\tilde", "\u0303", "\\ddot", "\u0308");
  private static final Map<String, String> SYMBOLS =
      Map.of(
          "\\ge", "≥", "\\le", "≤", "\\ne", "≠", "\\to", "→", "\\dots", "…", "\\ldots", "…", "-",
          "−");

  /** LibreOffice would take these for operators that lack an operand. */
  private static final Map<String, String> MARKS =
      Map.of("|", "|", "*", "*", "'", "′", "\\mid", " | ", "\\backslash", "\\", "\\wedge", "^");

  private final List<String> tokens;
  private int at;
  private boolean understood = true;

  private LatexMath(String latex) {
    tokens = TOKEN.matcher(Entry.oneLine(latex)).results().map(MatchResult::group).toList();
  }

  /** The equation, or nothing if it uses LaTeX that is not known here. */
  static Optional<MathElement> parse(String latex) {
    LatexMath reader = new LatexMath(latex);
    Group math = new Group("oMath", reader.sequence());
    reader.expect(END);
    return reader.understood ? Optional.of(math) : Optional.empty();
  }

  private List<MathElement> sequence() {
    List<MathElement> elements = new ArrayList<>();
    while (!atCloser()) {
      elements.addAll(scripted());
    }
    return elements;
  }

  /** An atom with its subscript and superscript. */
  private List<MathElement> scripted() {
    String operator = peek().equals("\\sum") ? "∑" : peek().equals("\\prod") ? "∏" : "";
    at += operator.isEmpty() ? 0 : 1;
    List<MathElement> base = new ArrayList<>(operator.isEmpty() ? atom() : List.of());
    List<MathElement> below = new ArrayList<>();
    List<MathElement> above = new ArrayList<>();
    while (Set.of("_", "^", "'").contains(peek())) {
      if (peek().equals("'")) {
        base.addAll(atom());
      } else {
        (next().equals("_") ? below : above).addAll(atom());
      }
    }
    Group sub = new Group("sub", below);
    Group sup = new Group("sup", above);
    if (!operator.isEmpty()) {
      Group settings =
          group(
              "naryPr",
              new Setting("chr", operator),
              new Setting("limLoc", "undOvr"),
              new Setting("subHide", below.isEmpty() ? "on" : "off"),
              new Setting("supHide", above.isEmpty() ? "on" : "off"));
      return List.of(
          group("nary", settings, sub, sup, new Group("e", atCloser() ? List.of() : scripted())));
    }
    Group e = new Group("e", base);
    if (above.isEmpty()) {
      return below.isEmpty() ? base : List.of(group("sSub", e, sub));
    }
    return List.of(below.isEmpty() ? group("sSup", e, sup) : group("sSubSup", e, sub, sup));
  }

  private List<MathElement> atom() {
    String token = next();
    if (token.equals("{")) {
      List<MathElement> inside = sequence();
      expect("}");
      return inside;
    }
    return List.of(
        switch (token) {
          case "(" -> bracketed("(", ")");
          case "[" -> bracketed("[", "]");
          case "\\frac" -> group("f", new Group("num", atom()), new Group("den", atom()));
          case "\\sqrt" ->
              group("rad", group("radPr", new Setting("degHide", "on")), group("deg"), argument());
          case "\\bar", "\\overline" ->
              group("bar", group("barPr", new Setting("pos", "top")), argument());
          case "\\mathrm", "\\text", "\\operatorname" -> new Run(words(), Face.UPRIGHT);
          case "\\mathbf" -> new Run(words(), Face.BOLD);
          case "\\begin{aligned}" -> aligned();
          case "\\begin{array}" -> matrix();
          default ->
              ACCENTS.containsKey(token)
                  ? group("acc", group("accPr", new Setting("chr", ACCENTS.get(token))), argument())
                  : symbol(token);
        });
  }

  private Group argument() {
    return new Group("e", atom());
  }

  private Group bracketed(String open, String close) {
    Group inside = new Group("e", sequence());
    expect(close);
    return group(
        "d", group("dPr", new Setting("begChr", open), new Setting("endChr", close)), inside);
  }

  private Run symbol(String token) {
    if (SPACES.containsKey(token)) {
      return new Run(SPACES.get(token), Face.UPRIGHT);
    } else if (MARKS.containsKey(token)) {
      return new Run(MARKS.get(token), Face.UPRIGHT);
    } else if (FUNCTIONS.contains(token)) {
      return new Run(token.substring(1) + "\u2009", Face.UPRIGHT);
    } else if (SYMBOLS.containsKey(token) || !token.startsWith("\\")) {
      return new Run(SYMBOLS.getOrDefault(token, token), Face.ITALIC);
    } else if (token.matches("\\\\[_%&#${}]")) {
      return new Run(token.substring(1), Face.UPRIGHT);
    }
    Optional<String> character = LatexText.character(token);
    understood &= character.isPresent();
    return new Run(character.orElse(""), Face.ITALIC);
  }

  /** The text between braces, which is a name or a phrase and no formula. */
  private String words() {
    expect("{");
    StringBuilder text = new StringBuilder();
    int depth = 1;
    while (at < tokens.size() && depth > 0) {
      String token = tokens.get(at++);
      if (token.equals("{") || token.equals("}")) {
        depth += token.equals("{") ? 1 : -1;
      } else if (!token.equals("\\text")) {
        text.append(token.startsWith("\\") ? symbol(token).text() : token);
      }
    }
    understood &= depth == 0;
    return text.toString();
  }

  /** Lines one above another. LibreOffice would print the marks that align them. */
  private Group aligned() {
    List<MathElement> lines = new ArrayList<>();
    for (List<List<MathElement>> row : rows("\\end{aligned}")) {
      List<MathElement> line = new ArrayList<>();
      for (int c = 0; c < row.size(); c++) {
        // Columns come in pairs, with a gap between one pair and the next.
        if (c > 0 && c % 2 == 0) {
          line.add(symbol("\\qquad"));
        }
        line.addAll(row.get(c));
      }
      lines.add(new Group("e", line));
    }
    return new Group("eqArr", lines);
  }

  private Group matrix() {
    words();
    List<MathElement> rows = new ArrayList<>();
    for (List<List<MathElement>> row : rows("\\end{array}")) {
      List<MathElement> cells = new ArrayList<>();
      for (List<MathElement> cell : row) {
        cells.add(cell.isEmpty() ? group("e", new Run(" ", Face.UPRIGHT)) : new Group("e", cell));
      }
      rows.add(new Group("mr", cells));
    }
    return new Group("m", rows);
  }

  private List<List<List<MathElement>>> rows(String end) {
    List<List<List<MathElement>>> rows = new ArrayList<>();
    String separator = NEW_ROW;
    while (separator.equals(NEW_ROW) || separator.equals("&")) {
      if (separator.equals(NEW_ROW)) {
        rows.add(new ArrayList<>());
      }
      rows.get(rows.size() - 1).add(sequence());
      separator = next();
    }
    understood &= separator.equals(end);
    return rows;
  }

  private boolean atCloser() {
    return CLOSERS.contains(peek()) || peek().startsWith("\\end{");
  }

  private void expect(String token) {
    understood &= next().equals(token);
  }

  private String peek() {
    while (at < tokens.size() && IGNORED.contains(tokens.get(at))) {
      at++;
    }
    return at < tokens.size() ? tokens.get(at) : END;
  }

  private String next() {
    String token = peek();
    at++;
    return token;
  }
}
