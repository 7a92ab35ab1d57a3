package io.panelkit.base;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Finds the name that a user meant, and lists names in messages. */
@Internal
public final class Names {
  private static final int MOST_LISTED = 30;

  private Names() {}

  /** The name itself, or the only one that differs from it in letter case alone. */
  public static Optional<String> find(String name, Collection<String> known) {
    if (known.contains(given(name, "name"))) {
      return Optional.of(name);
    }
    List<String> alike = known.stream().filter(name.strip()::equalsIgnoreCase).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /**
   * Says that there is no such {@code kind} of thing, with the nearest names and the known ones.
   */
  public static String unknown(String kind, String name, Collection<String> known) {
    List<String> nearest = nearest(name, known).stream().map(other -> "'" + other + "'").toList();
    return "There is no "
        + kind
        + " '"
        + name
        + "'."
        + (nearest.isEmpty() ? "" : " Did you mean " + String.join(" or ", nearest) + "?")
        + (known.isEmpty() ? "" : " The " + kind + "s are: " + list(known) + ".");
  }

  /** Up to three of the known names that are a few letters from this one, the nearest first. */
  public static List<String> nearest(String name, Collection<String> known) {
    String lower = name.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance =
        new LevenshteinDistance(Math.min(4, Math.max(2, name.length() / 3)));
    Function<String, Integer> edits =
        other -> distance.apply(lower, other.toLowerCase(Locale.ROOT));
    return known.stream()
        .filter(
            other ->
                edits.apply(other) >= 0
                    && edits.apply(other) < Math.max(name.length(), other.length()))
        .sorted(Comparator.comparing(edits))
        .limit(3)
        .toList();
  }

  /** The names with commas between, cut short when there are many. */
  public static String list(Collection<String> names) {
    String shown = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED
        ? shown + " and " + (names.size() - MOST_LISTED) + " more"
        : shown;
  }

  /** A number as a user would type it: no exponent for ordinary sizes, and no trailing zeros. */
  public static String number(double value) {
    boolean ordinary = value == 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e18);
    return ordinary
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** The place in a list of the name that a user meant; or a refusal, which lists the names. */
  public static int place(String kind, String name, List<String> known) {
    return known.indexOf(
        find(name, known).orElseThrow(() -> new PanelException(unknown(kind, name, known))));
  }

  /** A number with a fixed count of decimals, whatever the locale. */
  public static String decimals(double value, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }

  /** A factor's level. One that was stored in single precision is 0.1, and not 0.10000000149. */
  public static String level(double value) {
    return number(asWritten(value));
  }

  /** The decimal that a value in single precision stands for; any other value as it is. */
  public static double asWritten(double value) {
    boolean single = (float) value == value && value != Math.rint(value);
    return single ? Double.parseDouble(Float.toString((float) value)) : value;
  }

  /** A confidence level, such as 0.9, as a percentage. */
  public static String percent(double level) {
    return BigDecimal.valueOf(level).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  /** An argument that must not be null. */
  @CanIgnoreReturnValue
  public static <T> T given(@Nullable T value, String what) {
    if (value == null) {
      throw PanelException.of(
          "The %s is null. Give one; if it is in a variable, run the line that sets it.", what);
    }
    return value;
  }

  /** Arguments none of which may be null. */
  @CanIgnoreReturnValue
  public static <T> T[] all(T @Nullable [] values, String what) {
    T[] all = given(values, what);
    Stream.of(all).forEach(value -> given(value, what));
    return all;
  }

  /** The call that a constant stands for: TWO_STEP is twoStep(). */
  public static String call(Enum<?> option) {
    return CaseUtils.toCamelCase(option.name(), false, '_') + "()";
  }
}
