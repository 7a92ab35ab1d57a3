package io.panelkit.io;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A part of a year as text writes it: 2019Q3, Q3 2019, 2019m7, 2019-07 or Jul-19.
 *
 * @param year as written, so perhaps without its century
 * @param number counted from 1 within the year
 */
public record WrittenPeriod(Frequency frequency, int year, int number) {
  /** A school year, a fiscal year or several years, by its first and last: FY1999/00, 1990-1994. */
  public static final Pattern SPAN =
      Pattern.compile("(?i)(?:[afs]y[ _]?)?(\\d{4}|(?<=y ?)\\d\\d) ?[-/–_] ?(\\d{4}|\\d\\d)");

  public static final Pattern ISO_WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d)");

  private static final String YEAR = "(?<year>\\d{4})";
  private static final String ANY_YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String GAP = "[-/.:_ ]?";
  private static final String MONTH_NAME = "(?<period>[a-z]{3,9})\\.?,?";

  private record Spelling(Frequency frequency, Pattern pattern) {
    Spelling(Frequency frequency, String regex) {
      this(frequency, Pattern.compile(regex, Pattern.CASE_INSENSITIVE));
    }
  }

  private static final List<Spelling> SPELLINGS =
      List.of(
          new Spelling(Frequency.QUARTERLY, ANY_YEAR + GAP + "[qt]0?(?<period>\\d)"),
          new Spelling(Frequency.QUARTERLY, "[qt](?<period>\\d)" + GAP + ANY_YEAR),
          new Spelling(Frequency.QUARTERLY, "(?<period>\\d)q" + GAP + ANY_YEAR),
          new Spelling(Frequency.MONTHLY, YEAR + GAP + "m(?<period>\\d\\d?)"),
          new Spelling(Frequency.MONTHLY, YEAR + "[-/_](?<period>\\d\\d?)"),
          new Spelling(Frequency.MONTHLY, "(?<period>\\d\\d?)[-/.]" + YEAR),
          new Spelling(Frequency.MONTHLY, YEAR + GAP + MONTH_NAME),
          new Spelling(Frequency.MONTHLY, MONTH_NAME + GAP + ANY_YEAR),
          new Spelling(Frequency.HALF_YEARLY, YEAR + GAP + "[hs](?<period>\\d)"),
          new Spelling(Frequency.HALF_YEARLY, "[hs](?<period>\\d)" + GAP + YEAR),
          new Spelling(Frequency.WEEKLY, YEAR + "w(?<period>\\d\\d?)"));

  /** The period that {@code text} spells, or null. */
  public static @Nullable WrittenPeriod in(String text) {
    for (Spelling spelling : SPELLINGS) {
      Matcher match = spelling.pattern().matcher(text);
      if (match.matches()) {
        String part = match.group("period");
        int number =
            Character.isDigit(part.charAt(0)) ? Integer.parseInt(part) : DateSpelling.month(part);
        if (number >= 1 && number <= spelling.frequency().perYear()) {
          return new WrittenPeriod(
              spelling.frequency(), Integer.parseInt(match.group("year")), number);
        }
      }
    }
    return null;
  }

  /** How many years lie between the first and the last of a {@link #SPAN}. */
  public static int length(Matcher span) {
    return Math.floorMod(Integer.parseInt(span.group(2)) - Integer.parseInt(span.group(1)), 100);
  }
}
