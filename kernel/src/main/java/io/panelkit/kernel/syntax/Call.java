package io.panelkit.kernel.syntax;

import java.util.List;
import java.util.Optional;

/** A call among tokens: the places of its name and of its closing bracket, which may be absent. */
public record Call(List<Token> tokens, int nameAt, int closeAt) {
  /** The call whose name is the token at {@code index}. */
  public static Optional<Call> named(List<Token> tokens, int index) {
    return Token.at(tokens, index).isName() && Token.at(tokens, index + 1).is("(")
        ? Optional.of(new Call(tokens, index, partner(tokens, index + 1)))
        : Optional.empty();
  }

  /** The innermost call among whose arguments the token at {@code index} stands. */
  public static Optional<Call> around(List<Token> tokens, int index) {
    for (int at = index - 2; at >= 0; at--) {
      Optional<Call> call = named(tokens, at).filter(found -> found.closeAt >= index);
      if (call.isPresent()) {
        return call;
      }
    }
    return Optional.empty();
  }

  /** The place of the bracket that pairs with this one. If none does, it is beyond the tokens. */
  public static int partner(List<Token> tokens, int bracket) {
    int step = tokens.get(bracket).nesting();
    int at = bracket;
    for (int depth = step; depth != 0 && at >= 0 && at < tokens.size(); ) {
      at += step;
      depth += Token.at(tokens, at).nesting();
    }
    return at;
  }

  /** Where the chain starts that ends at {@code last}, as {@code a.b(c).d} does at d. */
  public static int chainStart(List<Token> tokens, int last) {
    if (Token.at(tokens, last).is(")", "]")) {
      int open = Math.max(0, partner(tokens, last));
      Token before = Token.at(tokens, open - 1);
      return (before.isName() && !before.is("return")) || before.is("]")
          ? chainStart(tokens, open - 1)
          : open;
    }
    return last >= 2 && tokens.get(last - 1).is(".") ? chainStart(tokens, last - 2) : last;
  }

  /** Where the chain ends that starts at {@code first}. */
  public static int chainEnd(List<Token> tokens, int first) {
    int at = Token.at(tokens, first).is("(", "[") ? partner(tokens, first) : first;
    if (Token.at(tokens, at + 1).is("(", "[")) {
      return chainEnd(tokens, at + 1);
    }
    return Token.at(tokens, at + 1).is(".")
        ? chainEnd(tokens, at + 2)
        : Math.min(at, tokens.size() - 1);
  }

  public String name() {
    return tokens.get(nameAt).text();
  }

  /** The call before this one in its chain. */
  public Optional<Call> previous() {
    return Token.at(tokens, nameAt - 1).is(".") && Token.at(tokens, nameAt - 2).is(")")
        ? named(tokens, partner(tokens, nameAt - 2) - 1)
        : Optional.empty();
  }

  /** The call after this one in its chain. */
  public Optional<Call> next() {
    return Token.at(tokens, closeAt + 1).is(".") ? named(tokens, closeAt + 2) : Optional.empty();
  }

  /** The argument that holds the token at {@code index}. */
  public Argument argumentAt(int index) {
    int place = 0;
    int first = nameAt + 2;
    int at = first;
    while (at < closeAt && !(at > index && tokens.get(at).is(","))) {
      if (tokens.get(at).is(",")) {
        place++;
        first = at + 1;
      }
      at = (tokens.get(at).nesting() > 0 ? partner(tokens, at) : at) + 1;
    }
    return new Argument(place, tokens.subList(first, Math.min(at, closeAt)));
  }

  /** An argument's tokens, and its place from 0. */
  public record Argument(int place, List<Token> tokens) {}
}
