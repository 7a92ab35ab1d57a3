package io.panelkit.display.office;

import java.util.List;

/**
 * A node of Office Math (ECMA-376, part 1, 22.1), which .docx and .rtf spell with the same names.
 */
sealed interface MathElement {
  /** How letters are set. */
  enum Face {
    ITALIC,
    /** As ordinary text, with no meaning as mathematics. */
    UPRIGHT,
    BOLD
  }

  /** Characters in one face. */
  record Run(String text, Face face) implements MathElement {}

  /** A structure such as {@code f}, a fraction, or one of its parts, such as {@code num}. */
  record Group(String name, List<MathElement> children) implements MathElement {}

  /** A property such as {@code chr}, the character of an accent. */
  record Setting(String name, String value) implements MathElement {}

  static Group group(String name, MathElement... children) {
    return new Group(name, List.of(children));
  }
}
