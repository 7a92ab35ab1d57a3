package io.panelkit.io;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The ways in which files write a missing value. */
final class MissingWords {
  /** Missing in any column. */
  private static final Set<String> ANYWHERE =
      Set.of("", ".", "..", "N/A", "n/a", "NaN", "nan", "#N/A", "<NA>");

  /** Missing among numbers and dates, in any letter case. Among words they may be values. */
  private static final Set<String> AMONG_NUMBERS =
      Set.of("na", "n/a", "n.a.", "nan", "#n/a", "#na", "null", "nat", "...", "…", ":");

  private static final Pattern CODE = Pattern.compile("[A-Z][A-Z0-9]{1,4}");

  private MissingWords() {}

  static boolean amongNumbers(String word, ReadSettings settings) {
    boolean stataCode =
        word.length() == 2 && word.charAt(0) == '.' && Character.isLowerCase(word.charAt(1));
    return amongWords(word, settings)
        || stataCode
        || (word.length() <= 4 && AMONG_NUMBERS.contains(word.toLowerCase(Locale.ROOT)));
  }

  static boolean amongWords(String word, ReadSettings settings) {
    return ANYWHERE.contains(word) || settings.missing.contains(word);
  }

  /** Whether NA is Namibia or North America here, as it is among countries or codes. */
  static boolean holdsCodes(String column, List<String> values) {
    return column.matches("(?i).*(country|continent).*|iso.*")
        || 2 * values.stream().filter(CODE.asMatchPredicate()).count() > values.size() + 1;
  }
}
