package io.panelkit.kernel.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A word, number, quotation or sign, in text that need not be valid Java. */
public record Token(Kind kind, String text, int start) {
  /** The kinds, in the order in which they are tried. A quotation may lack its closing quote. */
  public enum Kind {
    COMMENT("//[^\\n]*+|/\\*(?s:.*?)(?:\\*/|\\z)"),
    TEXT_BLOCK("\"\"\"(?s:.*?)(?:(?<!\\\\)\"\"\"|\\z)"),
    STRING("\"(?:[^\"\\\\\\n]++|\\\\.?)*+\"?"),
    SINGLE_QUOTED("'(?:[^'\\\\\\n]++|\\\\.)*+'"),
    CURLY_QUOTED("[“”„«][^“”»\"\\n]*+[“”»\"]|[‘’][^‘’'\\n]*+[‘’']"),
    NUMBER("\\.?\\d(?:[eE][+-]\\d|[\\w.])*+"),
    NAME("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+"),
    SIGN("<<?-|->|\\*\\*|[=!<>]=|::|\\S");

    private final String pattern;

    Kind(String pattern) {
      this.pattern = pattern;
    }
  }

  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final Pattern ANY =
      Pattern.compile(
          KINDS.stream().map(kind -> "(" + kind.pattern + ")").collect(Collectors.joining("|")));

  /** The tokens of {@code code}, without its comments. */
  public static List<Token> of(String code) {
    List<Token> tokens = new ArrayList<>();
    Matcher found = ANY.matcher(code);
    while (found.find()) {
      Kind kind =
          KINDS.stream()
              .filter(each -> found.start(KINDS.indexOf(each) + 1) >= 0)
              .findFirst()
              .orElseThrow();
      if (kind != Kind.COMMENT) {
        tokens.add(new Token(kind, found.group(), found.start()));
      }
    }
    return tokens;
  }

  /** The token at {@code index}, or an empty one beyond either end. */
  public static Token at(List<Token> tokens, int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index) : new Token(Kind.SIGN, "", 0);
  }

  public int end() {
    return start + text.length();
  }

  /** Whether the token's text is one of these. */
  public boolean is(String... texts) {
    return Stream.of(texts).anyMatch(text::equals);
  }

  public boolean isName() {
    return kind == Kind.NAME;
  }

  /** Whether this is a string that lacks its closing quote. */
  public boolean isOpenString() {
    return kind == Kind.STRING && !text.matches("\"(?:[^\"\\\\]++|\\\\.)*+\"");
  }

  /** 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
  public int nesting() {
    return is("(", "[", "{") ? 1 : is(")", "]", "}") ? -1 : 0;
  }

  /** What stands between the quotes. */
  public String content() {
    return text.substring(1, isOpenString() ? text.length() : text.length() - 1);
  }
}
