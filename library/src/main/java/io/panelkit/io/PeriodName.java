package io.panelkit.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One way to read a wide column's name as a variable and a period: {@code wage} and {@code 1980}.
 *
 * @param stub the variable, which is empty if the period stands alone
 * @param period as written, without any mark
 * @param order a number that sorts periods of one kind, and that is equal for equal periods, or NaN
 *     if only the whole column can say which period this is
 * @param part the period's number within its year, if it is written before the year, and else 0
 * @param marked whether a mark followed the period, as in {@code 2022*} or {@code 2023 (p)}
 */
record PeriodName(Kind kind, String stub, String period, double order, int part, boolean marked) {
  /** The kinds of period. Where two explain as many columns, the earlier is meant. */
  enum Kind {
    DATE(0),
    SPAN(0),
    WEEK(52),
    MONTH(12),
    QUARTER(4),
    HALF_YEAR(2),
    DECIMAL(0),
    YEAR(0),
    NUMBER(0);

    final int perYear;

    Kind(int perYear) {
      this.perYear = perYear;
    }
  }

  private static final int LONGEST_PERIOD = 30;
  private static final int LONGEST_NAME = 300;
  private static final String SEPARATORS = "-_. ";
  private static final String YEAR = "(?:1[7-9]|20)\\d\\d";
  private static final String MONTH = "(?:0[1-9]|1[0-2])";

  /** Codes and plain numbers. Their groups, joined in the order of {@code places}, sort them. */
  private record Code(Kind kind, Pattern pattern, String places) {
    Code(Kind kind, String regex, String places) {
      this(kind, Pattern.compile(regex), places);
    }
  }

  private static final List<Code> CODES =
      List.of(
          new Code(Kind.DATE, YEAR + MONTH + "[0-3]\\d", "$0"),
          new Code(Kind.MONTH, YEAR + MONTH, "$0"),
          new Code(Kind.MONTH, "(" + MONTH + ")(" + YEAR + ")", "$2$1"),
          new Code(Kind.QUARTER, "(" + YEAR + ")([1-4])", "$10$2"),
          new Code(Kind.DECIMAL, YEAR + "\\.\\d{1,6}", "$0"),
          new Code(Kind.YEAR, "(?:1[7-9]|2[01])\\d\\d", "$0"),
          new Code(Kind.NUMBER, "\\d{1,9}", "$0"));

  // The World Bank's DataBank writes 1990 [YR1990].
  private static final Pattern MARK =
      Pattern.compile(
          "(?i)(?<=\\d)(?: ?\\[[^]]*]| ?\\([^)]*\\)| ?[*†‡¹²³⁴⁵]+|["
              + " _.]?(?:[abefpr]|est|prov|prel|proj|estimated?|forecast|provisional|preliminary|projected|projection)\\.?)++$");

  /** Whether {@code text} is a period of the calendar and nothing more. */
  static boolean isPeriod(String text) {
    return text.length() <= LONGEST_PERIOD
        && (text.matches("1\\d{3}")
            || readings(text).stream()
                .anyMatch(name -> name.stub.isEmpty() && name.kind != Kind.NUMBER));
  }

  /** Every reading of a column's name, those with the longest period first. */
  static List<PeriodName> readings(String name) {
    if (name.length() > LONGEST_NAME || name.chars().noneMatch(Character::isDigit)) {
      return List.of();
    }
    String bare = MARK.matcher(name).replaceFirst("");
    boolean marked = bare.length() < name.length();
    List<PeriodName> readings = new ArrayList<>();
    for (int at = Math.max(0, bare.length() - LONGEST_PERIOD); at < bare.length(); at++) {
      boolean separated = at > 0 && SEPARATORS.indexOf(bare.charAt(at - 1)) >= 0;
      String stub = bare.substring(0, separated ? at - 1 : at);
      String period = bare.substring(at);
      boolean withinNumber = at > 0 && isDigit(bare, at - 1) && isDigit(bare, at);
      if (isDigit(bare, at)) {
        addCodes(stub, period, marked, withinNumber, readings);
      }
      if (at == 0 || separated || isDigit(bare, at) || Character.isUpperCase(bare.charAt(at))) {
        addSpellings(stub, period, marked, withinNumber, readings);
      }
    }
    return readings;
  }

  private static void addCodes(
      String stub, String period, boolean marked, boolean withinNumber, List<PeriodName> readings) {
    for (Code code : CODES) {
      Matcher match = code.pattern().matcher(period);
      // Stata's reshape writes x11980 for x1 in 1980, but x12 is never x1 in period 2.
      if (match.matches() && !(code.kind() == Kind.NUMBER && (withinNumber || marked))) {
        double order = Double.parseDouble(match.replaceFirst(code.places()));
        int part = code.places().startsWith("$2") ? (int) order % 100 : 0;
        String written = code.kind() == Kind.NUMBER ? Integer.toString((int) order) : period;
        readings.add(
            new PeriodName(
                code.kind(),
                stub,
                written,
                code.kind() == Kind.DECIMAL ? Double.NaN : order,
                part,
                marked));
      }
    }
  }

  private static void addSpellings(
      String stub, String period, boolean marked, boolean withinNumber, List<PeriodName> readings) {
    if (withinNumber && !period.matches(YEAR + "\\D.*")) {
      return;
    }
    String date = period.replace('_', '-');
    if (DateSpelling.isDate(date)) {
      readings.add(new PeriodName(Kind.DATE, stub, date, Double.NaN, 0, marked));
    }
    Matcher span = WrittenPeriod.SPAN.matcher(period);
    if (span.matches() && WrittenPeriod.length(span) <= 10) {
      double order = fullYear(Integer.parseInt(span.group(1))) * 100.0 + WrittenPeriod.length(span);
      readings.add(new PeriodName(Kind.SPAN, stub, period, order, 0, marked));
    }
    Matcher week = WrittenPeriod.ISO_WEEK.matcher(period);
    WrittenPeriod part =
        week.matches()
            ? new WrittenPeriod(
                Frequency.WEEKLY, Integer.parseInt(week.group(1)), Integer.parseInt(week.group(2)))
            : WrittenPeriod.in(period);
    // A survey's question q101 is no quarter.
    if (part != null && !period.matches("\\p{L}\\d{3}")) {
      Kind kind =
          switch (part.frequency()) {
            case WEEKLY -> Kind.WEEK;
            case MONTHLY -> Kind.MONTH;
            case QUARTERLY -> Kind.QUARTER;
            default -> Kind.HALF_YEAR;
          };
      int year = fullYear(part.year());
      boolean yearFirst = period.startsWith(Integer.toString(year));
      if (year >= 1700 && year < 2200) {
        readings.add(
            new PeriodName(
                kind,
                stub,
                period,
                year * 100.0 + part.number(),
                yearFirst ? 0 : part.number(),
                marked));
      }
    }
  }

  private static int fullYear(int year) {
    return DateSpelling.century(new int[] {year}).applyAsInt(year);
  }

  private static boolean isDigit(String text, int at) {
    return text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  /** What two spellings of one period share. */
  String key() {
    return Double.isNaN(order) ? period : Double.toString(order);
  }

  PeriodName withStub(String variable) {
    return new PeriodName(kind, variable, period, order, part, marked);
  }
}
