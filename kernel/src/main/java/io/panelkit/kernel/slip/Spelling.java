package io.panelkit.kernel.slip;

import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import javax.lang.model.SourceVersion;

/**
 * The slips that show in the text alone: signs, quotes and comments as other languages have them.
 */
final class Spelling {
  /** Looks at one token. A mend must not apply to its own result. */
  interface Mend extends BiFunction<Spelling, Integer, Optional<Advice>> {}

  /** In order: a comment may hold anything, and a semicolon depends on all the rest. */
  static final List<Mend> ALL =
      List.of(
          Spelling::comment,
          Spelling::quotes,
          Spelling::path,
          Spelling::escape,
          Spelling::arrow,
          Spelling::foreignSign,
          Spelling::list,
          Spelling::power,
          Spelling::semicolon);

  private static final int MOST_MENDS = 200;
  private static final String ESCAPE = "\\\\(?:[\\\\btnfrs\"'0-7]|u\\p{XDigit}{4})";
  private static final Map<String, String> SIGNS =
      Map.ofEntries(
          Map.entry("−", "-"),
          Map.entry("–", "-"),
          Map.entry("×", "*"),
          Map.entry("÷", "/"),
          Map.entry("≥", ">="),
          Map.entry("≤", "<="),
          Map.entry("≠", "!="),
          Map.entry("TRUE", "true"),
          Map.entry("True", "true"),
          Map.entry("FALSE", "false"),
          Map.entry("False", "false"),
          Map.entry("NULL", "null"),
          Map.entry("None", "null"),
          Map.entry("NA", "Double.NaN"));

  private final String source;
  private final List<Token> tokens;

  private Spelling(String source) {
    this.source = source;
    tokens = Token.of(source);
  }

  /** Applies the mends wherever they fit. Empty if none does. */
  static Optional<Advice> mend(String source, List<Mend> mends) {
    Set<String> said = new LinkedHashSet<>();
    String mended = source;
    for (Mend mend : mends) {
      for (int done = 0; done < MOST_MENDS; done++) {
        Spelling text = new Spelling(mended);
        Optional<Advice> found =
            IntStream.range(0, text.tokens.size())
                .mapToObj(at -> mend.apply(text, at))
                .flatMap(Optional::stream)
                .findFirst();
        if (found.isEmpty()) {
          break;
        }
        said.add(found.get().text());
        mended = found.get().corrected();
      }
    }
    return said.isEmpty()
        ? Optional.empty()
        : Optional.of(new Advice(String.join("\n", said), mended));
  }

  private Optional<Advice> comment(int at) {
    Token token = tokens.get(at);
    boolean hash = token.is("#") && (at == 0 || token(at - 1).end() < token.start());
    boolean star = token.is("*", "**") && startsStatement(at);
    return replace(hash || star, at, "//", "A comment starts with // in Java.");
  }

  private Optional<Advice> quotes(int at) {
    Token token = tokens.get(at);
    if (token.kind() == Token.Kind.CURLY_QUOTED) {
      return replace(
          true, at, quoted(token), "Text goes in straight double quotes, not curly ones.");
    }
    boolean single = token.kind() == Token.Kind.SINGLE_QUOTED && !token.text().matches("'\\\\?.'");
    return single ? doubleQuoted(at) : Optional.empty();
  }

  /** Also for one letter, which Java takes for a character. */
  Optional<Advice> doubleQuoted(int at) {
    Token token = tokens.get(at);
    return token.kind() == Token.Kind.SINGLE_QUOTED
        ? replace(true, at, quoted(token), "Text goes in double quotes, not single ones.")
        : Optional.empty();
  }

  /** A Windows path, unless its backslashes are all doubled, as Java wants them. */
  Optional<Advice> path(int at) {
    String text = tokens.get(at).text();
    boolean isPath =
        tokens.get(at).kind() == Token.Kind.STRING
            && text.replace("\\\\", "").contains("\\")
            && (text.matches("\"([A-Za-z]:|\\.\\.?|~)\\\\.*")
                || text.matches(
                    "\"(\\\\\\\\)?[\\p{L}\\d_-]+(\\\\[\\p{L}\\d_-]+)+\\.[a-zA-Z]{1,4}\""));
    return replace(
        isPath,
        at,
        text.replace('\\', '/'),
        "In Java's text a backslash starts a code, such as \\t for a tab. Write a path with /,"
            + " which works on Windows too.");
  }

  private Optional<Advice> escape(int at) {
    String text = tokens.get(at).text();
    return replace(
        tokens.get(at).kind() == Token.Kind.STRING && text.replaceAll(ESCAPE, "").contains("\\"),
        at,
        text.replace("\\\\", "\\").replace("\\", "\\\\").replace("\\\\\"", "\\\""),
        "In Java's text a backslash starts a code. For a backslash itself, type two.");
  }

  Optional<Advice> arrow(int at) {
    boolean assigns =
        token(at).is("<-", "<<-")
            && token(at - 1).isName()
            && (startsLine(at - 1) || startsStatement(at - 1) || token(at - 2).is("var"));
    return replace(
        assigns, at, "=", "Java assigns with =. It reads x <- 1 as \"x is less than -1\".");
  }

  private Optional<Advice> foreignSign(int at) {
    Token token = tokens.get(at);
    if (token.is("\u00a0")) {
      return replace(true, at, " ", "The line has a no-break space, which comes from pasting.");
    }
    String java =
        token.is("and", "or") && endsValue(at - 1) && !token(at + 1).is("=", ";", "(")
            ? (token.is("and") ? "&&" : "||")
            : SIGNS.getOrDefault(token.text(), "");
    return replace(
        !java.isEmpty() && !token(at - 1).is("."),
        at,
        java,
        "Java writes " + token.text() + " as " + java + ".");
  }

  private Optional<Advice> list(int at) {
    if (!token(at).is("[")
        || !(at == 0 || token(at - 1).is("=", "(", ","))
        || !token(Call.partner(tokens, at)).is("]")) {
      return Optional.empty();
    }
    Token close = token(Call.partner(tokens, at));
    String items = source.substring(token(at).end(), close.start());
    return Optional.of(
        Advice.replacing(
            "Java writes a list with List.of.",
            source,
            token(at).start(),
            close.end(),
            "List.of(" + items + ")"));
  }

  Optional<Advice> power(int at) {
    Token token = tokens.get(at);
    int next = token(at + 1).is("-", "+") ? at + 2 : at + 1;
    // Powers are taken from the right.
    if (!token.is("^", "**")
        || !endsValue(at - 1)
        || !(token(next).is("(") || token(next).isName() || token(next).kind() == Token.Kind.NUMBER)
        || token(Call.chainEnd(tokens, next) + 1).is("^", "**")) {
      return Optional.empty();
    }
    int start = token(Call.chainStart(tokens, at - 1)).start();
    int end = token(Call.chainEnd(tokens, next)).end();
    return Optional.of(
        Advice.replacing(
            token.text()
                + " is not a power in Java, except inside a formula's quotes. Use Math.pow.",
            source,
            start,
            end,
            "Math.pow(%s, %s)"
                .formatted(
                    source.substring(start, token.start()).strip(),
                    source.substring(token.end(), end).strip())));
  }

  private Optional<Advice> semicolon(int at) {
    Token token = tokens.get(at);
    boolean endsHeader =
        token.is(")") && token(Call.partner(tokens, at) - 1).is("if", "for", "while");
    boolean ends =
        endsValue(at)
            && !endsHeader
            && !token(at - 1).is("@")
            && token(at + 1).isName()
            && !token(at + 1).is("instanceof", "throws", "extends", "implements")
            && startsLine(at + 1)
            && !insideParentheses(at);
    return replace(ends, at, token.text() + ";", "Each statement ends with a semicolon.");
  }

  private boolean insideParentheses(int at) {
    int before = at;
    while (before >= 0 && token(before).nesting() <= 0) {
      before = (token(before).nesting() < 0 ? Call.partner(tokens, before) : before) - 1;
    }
    return token(before).is("(", "[");
  }

  private boolean endsValue(int at) {
    Token token = token(at);
    return token.is(")", "]", "true", "false", "null")
        || (token.kind() != Token.Kind.SIGN
            && !token.isOpenString()
            && !SourceVersion.isKeyword(token.text()));
  }

  private boolean startsStatement(int at) {
    return at == 0 || token(at - 1).is(";", "{", "}");
  }

  private boolean startsLine(int at) {
    return at == 0 || source.substring(token(at - 1).end(), token(at).start()).contains("\n");
  }

  private Token token(int at) {
    return Token.at(tokens, at);
  }

  private Optional<Advice> replace(boolean applies, int at, String with, String advice) {
    return applies
        ? Optional.of(Advice.replacing(advice, source, tokens.get(at), with))
        : Optional.empty();
  }

  private static String quoted(Token token) {
    return '"' + token.content().replace("\\'", "'").replaceAll("(?<!\\\\)\"", "'") + '"';
  }
}
