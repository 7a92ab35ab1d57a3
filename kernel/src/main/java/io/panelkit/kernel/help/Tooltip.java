package io.panelkit.kernel.help;

import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.jshell.SourceCodeAnalysis;

/** What Shift-Tab shows: the name at the cursor, or else the call whose arguments it is in. */
public final class Tooltip {
  private static final Pattern METHOD = Pattern.compile("(\\w+)(?:<.*>)?\\.(\\w+)\\(");

  private Tooltip() {}

  /** Plain text, if anything is known. */
  public static Optional<String> at(String code, int cursor, SourceCodeAnalysis analysis) {
    List<Token> tokens = Token.of(code);
    int index =
        IntStream.range(0, tokens.size())
            .filter(i -> tokens.get(i).start() < cursor + (tokens.get(i).isName() ? 1 : 0))
            .max()
            .orElse(-1);
    Token token = Token.at(tokens, index);
    Optional<String> own = Optional.empty();
    if (token.isName() && cursor <= token.end()) {
      String upTo = code.substring(0, token.end());
      // JShell knows a name for a method's only by the parenthesis after it.
      own = Call.named(tokens, index).isPresent() ? Optional.empty() : describe(upTo, analysis);
      own = own.or(() -> describe(upTo + "(", analysis));
    }
    return own.or(
        () ->
            Call.around(tokens, index + 1)
                .or(() -> token.is(")") ? Call.around(tokens, index) : Optional.empty())
                .map(call -> code.substring(0, tokens.get(call.nameAt()).end()) + "(")
                .flatMap(upTo -> describe(upTo, analysis)));
  }

  private static Optional<String> describe(String code, SourceCodeAnalysis analysis) {
    return Optional.of(
            analysis.documentation(code, code.length(), false).stream()
                .map(found -> explained(found.signature()))
                .distinct()
                .collect(Collectors.joining("\n\n")))
        .filter(text -> !text.isEmpty());
  }

  /** One of JShell's signatures, with our Javadoc if it is of our API. */
  private static String explained(String signature) {
    Matcher call = METHOD.matcher(signature);
    if (call.find()) {
      return Api.type(call.group(1))
          .map(owner -> Reference.methods(Api.methodsOf(owner, call.group(2))))
          .filter(text -> !text.isEmpty())
          .map(Tooltip::plain)
          .orElse(signature);
    }
    // A class comes as its full name, and a variable as name:type.
    return Api.type(signature.replaceFirst(".*[.:]", ""))
        .map(type -> plain(Reference.type(type)))
        .orElse(signature);
  }

  private static String plain(String markdown) {
    StringBuilder text = new StringBuilder();
    boolean inCode = false;
    for (String line : markdown.lines().toList()) {
      if (line.startsWith("```")) {
        inCode = !inCode;
      } else {
        String words = line.replaceAll("\\*\\*`|`\\*\\*|`", "");
        text.append(inCode ? "    " + line : words).append('\n');
      }
    }
    return text.toString().strip();
  }
}
