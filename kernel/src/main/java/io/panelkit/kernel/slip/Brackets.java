package io.panelkit.kernel.slip;

import io.panelkit.kernel.syntax.Token;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A statement that is not whole: a quote or bracket without its partner, or a broken chain. */
final class Brackets {
  private static final Map<String, String> CLOSING = Map.of("(", ")", "[", "]", "{", "}");

  private Brackets() {}

  static Optional<Advice> advice(String source) {
    List<Token> tokens = Token.of(source);
    if (Token.at(tokens, 0).is(".") && Token.at(tokens, 1).isName()) {
      return Optional.of(
          Advice.of(
              "A chain goes on only within one statement. Remove the semicolon before this line, or"
                  + " start the line with a variable."));
    }
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : tokens) {
      if (token.isOpenString() || token.is("'", "“", "”")) {
        return Optional.of(
            Advice.of("A quote has no partner. Text starts and ends with \" on the same line."));
      } else if (token.is(";") && !open.isEmpty() && isInCall(tokens, open.peek())) {
        return Optional.of(missing(source, open, token.start()));
      } else if (token.nesting() > 0) {
        open.push(token);
      } else if (token.nesting() < 0 && open.isEmpty()) {
        return Optional.of(
            Advice.replacing("There is one " + token.text() + " too many.", source, token, ""));
      } else if (token.nesting() < 0 && !token.is(closing(open.peek()))) {
        return Optional.of(missing(source, open, token.start()));
      } else if (token.nesting() < 0) {
        open.pop();
      }
    }
    Token last = Token.at(tokens, tokens.size() - 1);
    if (!open.isEmpty()) {
      return Optional.of(missing(source, open, last.end()));
    }
    return last.kind() == Token.Kind.SIGN && last.text().matches("[-+*/.,=<>&|]+")
        ? Optional.of(Advice.of("The cell stops after " + last.text() + " but more must follow."))
        : Optional.empty();
  }

  private static boolean isInCall(List<Token> tokens, Token open) {
    return open.is("(") && !Token.at(tokens, tokens.indexOf(open) - 1).is("for", "try");
  }

  /** The bracket may belong earlier than where its lack shows, so that is offered as a guess. */
  private static Advice missing(String source, Deque<Token> open, int at) {
    String closing = closing(open.element());
    String text = "A " + closing + " is missing.";
    return open.size() > 1
        ? Advice.of(text)
        : Advice.replacing(text + " It may belong at the end:", source, at, at, closing);
  }

  private static String closing(Token open) {
    return CLOSING.getOrDefault(open.text(), "");
  }
}
