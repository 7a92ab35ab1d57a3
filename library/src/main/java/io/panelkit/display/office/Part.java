package io.panelkit.display.office;

import java.util.List;

/** Something set on a word processor's page. Lengths are in twips, of which a point has 20. */
sealed interface Part {
  /** A4, whose text also fits on US letter paper. */
  int PAGE_WIDTH = 11_906;

  int PAGE_HEIGHT = 16_838;
  int MARGIN = 1_440;
  int LINE = PAGE_WIDTH - 2 * MARGIN;

  /** The space on each side of a cell's text. */
  int CELL_MARGIN = 60;

  String FONT = "Times New Roman";
  String FIXED_FONT = "Courier New";

  /** The look of a paragraph: its size in points, and the space before and after it. */
  enum Style {
    TITLE("Title", 12, 0, 120),
    HEADING("heading 1", 11, 240, 80),
    CAPTION("caption", 11, 120, 60),
    BODY("Body Text", 11, 60, 100),
    NOTE("Table Note", 9, 50, 0),
    WARNING("Warning", 10, 100, 100),
    CODE("Code", 9, 60, 100),
    /** The gap after a table. Word joins two tables that have no paragraph between them. */
    GAP("Table Gap", 6, 0, 0);

    final String label;
    final int points;
    final int before;
    final int after;

    Style(String label, int points, int before, int after) {
      this.label = label;
      this.points = points;
      this.before = before;
      this.after = after;
    }

    boolean isBold() {
      return this == TITLE || this == HEADING;
    }

    boolean staysWithNext() {
      return isBold() || this == CAPTION;
    }
  }

  /** A line across a table, with its thickness. */
  enum Rule {
    NONE(0),
    LIGHT(10),
    HEAVY(20);

    final int twips;

    Rule(int twips) {
      this.twips = twips;
    }
  }

  /** Where text stands in its cell. */
  enum Alignment {
    LEFT,
    CENTER,
    RIGHT
  }

  /** Lines of text in one style. */
  record Paragraph(Style style, List<String> lines) implements Part {}

  /** Displayed mathematics. */
  record Formula(MathElement math) implements Part {}

  /** A PNG image, with its description. */
  @SuppressWarnings("ArrayRecordComponent")
  record Picture(byte[] png, int width, int height, String description) implements Part {}

  /** Rows of cells under columns of fixed widths. */
  record Table(int points, List<Integer> widths, List<Row> rows) implements Part {}

  /** A heading row is repeated on each page. */
  record Row(List<Box> boxes, Rule above, Rule below, boolean isHeading, boolean staysWithNext) {}

  /** A cell over {@code span} columns, whose text ends {@code indent} short of its right margin. */
  record Box(String text, int span, int width, Alignment alignment, int indent) {}
}
