package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user has said about a file. Whatever is unsaid is found from the file. */
public final class ReadSettings {
  /** Nothing said. */
  public static final ReadSettings NONE = new ReadSettings();

  // Each is written once, on a fresh copy, before that copy is shared.
  @Nullable Character separator;
  @Nullable DecimalMark decimal;
  @Nullable Charset encoding;
  @Nullable String sheet;
  int headerLine;
  Set<Integer> skipped = Set.of();
  Set<String> missing = Set.of();
  Set<String> text = Set.of();
  Set<String> numbers = Set.of();
  DateOrder dates = DateOrder.UNSTATED;

  private ReadSettings() {}

  public ReadSettings separator(char value) {
    if (value > '~' || Character.isLetterOrDigit(value) || "\"\r\n.+-".indexOf(value) >= 0) {
      throw new PanelException(
          "'" + value + "' cannot separate fields. Use a sign such as ',', ';', '|' or '\\t'.");
    }
    return with(copy -> copy.separator = value);
  }

  public ReadSettings decimal(DecimalMark value) {
    return with(copy -> copy.decimal = value);
  }

  public ReadSettings encoding(String name) {
    try {
      Charset charset = Charset.forName(name);
      return with(copy -> copy.encoding = charset);
    } catch (IllegalArgumentException e) {
      throw new PanelException(
          "There is no encoding \"%s\". Common ones are UTF-8, UTF-16, windows-1250, windows-1251,"
                  .formatted(name)
              + " windows-1252, GBK and Shift_JIS.",
          e);
    }
  }

  public ReadSettings sheet(String name) {
    return with(copy -> copy.sheet = name);
  }

  public ReadSettings headerLine(int line) {
    return with(copy -> copy.headerLine = checked(line));
  }

  public ReadSettings skipLines(int... lines) {
    List<Integer> more = Arrays.stream(lines).map(ReadSettings::checked).boxed().toList();
    return with(copy -> copy.skipped = union(skipped, more));
  }

  public ReadSettings missing(List<String> words) {
    return with(copy -> copy.missing = union(missing, words.stream().map(String::strip).toList()));
  }

  public ReadSettings text(List<String> columns) {
    return with(copy -> copy.text = union(text, columns));
  }

  public ReadSettings numbers(List<String> columns) {
    return with(copy -> copy.numbers = union(numbers, columns));
  }

  public ReadSettings dates(DateOrder order) {
    return with(copy -> copy.dates = order);
  }

  /** The calls that made these settings, such as {@code .dayFirst().text("zip")}. */
  public String calls() {
    StringBuilder calls = new StringBuilder();
    if (separator != null) {
      calls.append(".separator('" + (separator == '\t' ? "\\t" : separator) + "')");
    }
    if (decimal != null) {
      calls.append(decimal == DecimalMark.POINT ? ".decimalPoint()" : ".decimalComma()");
    }
    if (dates != DateOrder.UNSTATED) {
      calls.append(dates == DateOrder.DAY_FIRST ? ".dayFirst()" : ".monthFirst()");
    }
    return calls
        + call("encoding", Stream.ofNullable(encoding).map(Charset::name).toList())
        + call("sheet", Stream.ofNullable(sheet).toList())
        + call("headerLine", headerLine == 0 ? List.of() : List.of(headerLine))
        + call("skipLines", skipped)
        + call("missing", missing)
        + call("text", text)
        + call("numbers", numbers);
  }

  private static String call(String option, Collection<?> arguments) {
    return arguments.isEmpty()
        ? ""
        : arguments.stream()
            .map(each -> each instanceof String ? "\"" + each + "\"" : each.toString())
            .collect(Collectors.joining(", ", "." + option + "(", ")"));
  }

  boolean wantsText(String column) {
    return text.stream().anyMatch(column::equalsIgnoreCase);
  }

  boolean wantsNumbers(String column) {
    return numbers.stream().anyMatch(column::equalsIgnoreCase);
  }

  boolean skips(int line) {
    return line < headerLine || skipped.contains(line);
  }

  /** Refuses options that name a column which the file lacks. */
  void checkColumns(List<String> names, String advice) {
    for (String asked : union(text, numbers)) {
      if (names.stream().noneMatch(asked::equalsIgnoreCase)) {
        throw new PanelException(
            "The options name a column \"%s\", which the file lacks. Its columns are %s.%s"
                .formatted(asked, TableBounds.quote(names), advice));
      }
      if (wantsText(asked) && wantsNumbers(asked)) {
        throw new PanelException(
            "The options ask for " + asked + " as both text and numbers. Choose one.");
      }
    }
  }

  private static int checked(int line) {
    if (line < 1) {
      throw new PanelException("There is no line " + line + ": lines are numbered from 1.");
    }
    return line;
  }

  private static <T> Set<T> union(Set<T> some, Collection<T> more) {
    Set<T> all = new LinkedHashSet<>(some);
    all.addAll(more);
    return all;
  }

  private ReadSettings with(Consumer<ReadSettings> change) {
    ReadSettings copy = new ReadSettings();
    copy.separator = separator;
    copy.decimal = decimal;
    copy.encoding = encoding;
    copy.sheet = sheet;
    copy.headerLine = headerLine;
    copy.skipped = skipped;
    copy.missing = missing;
    copy.text = text;
    copy.numbers = numbers;
    copy.dates = dates;
    change.accept(copy);
    return copy;
  }
}
