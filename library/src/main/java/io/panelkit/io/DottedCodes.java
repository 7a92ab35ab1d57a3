package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises codes that only look like decimal numbers: the month 2019.10, or the plant 1.10. */
public final class DottedCodes {
  private static final Pattern PERIOD =
      Pattern.compile("(1[7-9]|2[01])\\d\\d\\.([1-9]|[1-4]\\d|5[0-3])");

  /**
   * Two spellings of one number, such as 1.1 and 1.10.
   *
   * @param counted whether the column also holds 1.9 or 1.11, as it would if it counted things
   */
  public record Twins(String shorter, String longer, boolean counted) {
    /** The refusal to tell units or groups apart by such a column. */
    public PanelException refusal(String column) {
      return new PanelException(
          ("Column %s holds both %s and %s, which are equal as numbers. To keep them apart, read"
               + " the file with Data.options().text(\"%s\").read(path). If they are the same, use"
               + " numbers(\"%s\").")
              .formatted(column, shorter, longer, column, column));
    }
  }

  private DottedCodes() {}

  /** Whether these are years with a period's number after the point: 2019.9, 2019.10. */
  public static boolean arePeriods(List<String> values) {
    return values.stream().allMatch(PERIOD.asMatchPredicate())
        && values.stream().anyMatch(value -> value.endsWith("0"))
        && values.stream().anyMatch(value -> value.length() == "2019.9".length());
  }

  /** The first two of these decimal numbers that differ only in their last zeros, or null. */
  static @Nullable Twins twins(List<String> numbers) {
    if (numbers.stream().noneMatch(DottedCodes::isPadded)) {
      return null;
    }
    Set<String> all = new HashSet<>(numbers);
    for (String number : numbers) {
      for (String shorter = number; isPadded(shorter); ) {
        shorter = shorter.substring(0, shorter.length() - 1);
        if (all.contains(shorter)) {
          int point = number.indexOf('.') + 1;
          String whole = number.substring(0, point);
          int count = Integer.parseInt(number.substring(point));
          return new Twins(
              shorter,
              number,
              all.contains(whole + (count - 1)) || all.contains(whole + (count + 1)));
        }
      }
    }
    return null;
  }

  private static boolean isPadded(String number) {
    return number.endsWith("0") && number.matches("\\d+\\.[1-9]\\d{0,2}0");
  }
}
