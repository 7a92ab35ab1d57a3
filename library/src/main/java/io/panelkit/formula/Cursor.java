package io.panelkit.formula;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.PanelException;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in the text being parsed. Its errors show that place. */
public final class Cursor {
  private static final int MAX_LENGTH = 100_000;
  private static final int MAX_DEPTH = 100;
  private static final int CONTEXT = 60;
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");

  private final String text;
  private int position;
  private int depth;

  public Cursor(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new PanelException(
          "The formula has "
              + text.length()
              + " characters, and the limit is "
              + MAX_LENGTH
              + ". Shorten it with L(1/3).x or i.year.");
    }
    this.text = text;
  }

  /** The place of the next thing that is not white space. */
  public int position() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
    return position;
  }

  public void moveTo(int place) {
    position = place;
  }

  public boolean atEnd() {
    return position() == text.length();
  }

  public boolean sees(String symbol) {
    return text.startsWith(symbol, position());
  }

  /** Whether {@code symbol} is the last thing before a place, white space apart. */
  boolean precedes(String symbol, int place) {
    return text.substring(0, place).stripTrailing().endsWith(symbol);
  }

  /** Steps over {@code symbol} if it comes next. */
  @CanIgnoreReturnValue
  public boolean take(String symbol) {
    boolean found = sees(symbol);
    position += found ? symbol.length() : 0;
    return found;
  }

  /** Steps over what {@code pattern} matches here, if it does. */
  public @Nullable Matcher take(Pattern pattern) {
    Matcher found = peek(pattern);
    position = found == null ? position : found.end();
    return found;
  }

  public @Nullable Matcher peek(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position(), text.length());
    return matcher.lookingAt() ? matcher : null;
  }

  public OptionalDouble takeNumber() {
    Matcher number = take(NUMBER);
    if (number == null) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(number.group());
    if (Double.isInfinite(value)) {
      throw errorAt(number.start(), "This number is too large. Use a smaller one.");
    }
    return OptionalDouble.of(value);
  }

  public void expect(String symbol) {
    if (!take(symbol)) {
      throw error("Expected '" + symbol + "' here.");
    }
  }

  /** Parses something one level deeper, within the limit that protects the stack. */
  public <T> T nested(Supplier<T> parse) {
    if (++depth > MAX_DEPTH) {
      throw error(
          "This is nested more than "
              + MAX_DEPTH
              + " deep. Build it in steps, using with(name, expression).");
    }
    T parsed = parse.get();
    depth--;
    return parsed;
  }

  public PanelException error(String message) {
    return errorAt(position(), message);
  }

  public PanelException errorAt(int place, String message) {
    int from = Math.max(0, place - CONTEXT);
    int to = Math.min(text.length(), place + CONTEXT);
    String lead = from > 0 ? "…" : "";
    String line =
        lead + text.substring(from, to).replaceAll("\\s", " ") + (to < text.length() ? "…" : "");
    return new PanelException(
        message + "\n  " + line + "\n  " + " ".repeat(lead.length() + place - from) + "^");
  }
}
