package io.panelkit.frame;

import static io.panelkit.frame.Rows.counted;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DottedCodes;
import io.panelkit.numeric.Parallel;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Looks each row of a frame up in another table: Stata's merge m:1, keep(master match). */
public final class Merge {
  /** A column's name in the frame and in the other table, which may differ in letter case. */
  private record Key(String ours, String theirs) {}

  private final Frame frame;
  private final Source other;
  private final List<Key> keys;

  private Merge(Frame frame, Table table, List<String> names) {
    this.frame = frame;
    this.other = new Source(table);
    this.keys = names.stream().map(this::key).distinct().toList();
  }

  public static Frame of(Frame frame, Table table, List<String> keys) {
    return new Merge(frame, table, keys).merged();
  }

  private Key key(String name) {
    String ours = frame.column(name).name();
    String theirs =
        Names.find(ours, other.names())
            .orElseThrow(
                () ->
                    new PanelException(
                        "The other table has no column '%s' to merge on. Its columns are: %s. If the key has another name there, give the panel's column that name with rename(…)."
                            .formatted(ours, Names.list(other.names()))));
    return new Key(ours, theirs);
  }

  private Frame merged() {
    Memo<int[]> partners = new Memo<>(this::partners);
    String sentence = report(partners.get());
    List<String> added = new ArrayList<>();
    for (String name : other.names()) {
      if (keys.stream().noneMatch(key -> key.theirs().equals(name))) {
        Optional<String> twin = Names.find(name, frame.names());
        if (twin.isPresent()) {
          requireAgreement(new Key(twin.get(), name), partners.get());
        } else {
          added.add(name);
        }
      }
    }
    return frame.withColumns(
        () -> {
          List<Column<?>> all = new ArrayList<>(Columns.of(frame));
          all.addAll(
              Columns.pick(added.stream().<Column<?>>map(other::column).toList(), partners.get()));
          return all;
        },
        frame.indexing(),
        frame.history().changed(sentence));
  }

  /** For each row of the frame's table, its row in the other table, or −1. */
  private int[] partners() {
    int ours = frame.source().rows();
    Factor both =
        Groups.crossed(Parallel.map(keys.size(), k -> coded(keys.get(k))), ours + other.rows());
    int[] owner = new int[both.levels()];
    Arrays.fill(owner, -1);
    for (int row = 0; row < other.rows(); row++) {
      int code = both.codes()[ours + row];
      if (code >= 0 && owner[code] >= 0) {
        throw new PanelException(
            "The other table has two rows for %s (rows %s and %s). A merge needs each key once there: name more keys, or collapse the duplicates first."
                .formatted(theirs(row), owner[code] + 1, row + 1));
      }
      if (code >= 0) {
        owner[code] = row;
      }
    }
    int[] partners = new int[ours];
    Arrays.setAll(partners, row -> both.codes()[row] < 0 ? -1 : owner[both.codes()[row]]);
    return partners;
  }

  /** One coding of a column's values in the frame's rows, followed by the other table's. */
  private Factor coded(Key key) {
    Column<?> ours = Columns.of(frame, key.ours());
    Column<?> theirs = other.column(key.theirs());
    if (!Columns.kind(ours).equals(Columns.kind(theirs))) {
      throw new PanelException(
          "The column '%s' holds %s in the panel and %s in the other table, so the two cannot be matched. Read it in the same way from both files."
              .formatted(key.ours(), Columns.kind(ours), Columns.kind(theirs)));
    }
    for (Column<?> side : List.of(ours, theirs)) {
      DottedCodes.Twins twins = ColumnNotes.of(side).reading().twins();
      if (twins != null && keys.contains(key)) {
        throw twins.refusal(side.name());
      }
    }
    if (ours instanceof LongColumn || theirs instanceof LongColumn) {
      return Coding.of(Stacking.stacked(ours, theirs));
    }
    return Columns.kind(ours).equals("numbers")
        ? Coding.of(asWritten(Stacking.numbers(ours, theirs)))
        : byName(levels(ours), levels(theirs));
  }

  private static Factor levels(Column<?> column) {
    return Dates.isDateType(column)
        ? Coding.of(Dates.days(column).orElseThrow())
        : Coding.of(column);
  }

  /** Our codes, then theirs in our numbering. A level that only they have gets a new number. */
  private static Factor byName(Factor ours, Factor theirs) {
    Object2IntOpenHashMap<String> known = new Object2IntOpenHashMap<>(ours.levels());
    for (int code = 0; code < ours.levels(); code++) {
      known.put(ours.level().apply(code), code);
    }
    int[] recoded = new int[theirs.levels()];
    Arrays.setAll(
        recoded, code -> known.getOrDefault(theirs.level().apply(code), ours.levels() + code));
    int above = ours.codes().length;
    int[] codes = Arrays.copyOf(ours.codes(), above + theirs.codes().length);
    for (int row = above; row < codes.length; row++) {
      int code = theirs.codes()[row - above];
      codes[row] = code < 0 ? -1 : recoded[code];
    }
    return new Factor(codes, ours.levels() + theirs.levels(), Integer::toString);
  }

  /** Makes a Stata float's 0.200000003 the 0.2 of a text file. */
  private static double[] asWritten(double[] values) {
    Arrays.setAll(values, row -> Names.asWritten(values[row]));
    return values;
  }

  /** A column that both sides have is kept once, if nothing is lost by that. */
  private void requireAgreement(Key column, int[] partners) {
    Column<?> ours = Columns.of(frame, column.ours());
    if (Columns.kind(ours).equals(Columns.kind(other.column(column.theirs())))) {
      int[] codes = coded(column).codes();
      if (IntStream.range(0, partners.length)
          .allMatch(
              row -> partners[row] < 0 || codes[row] == codes[partners.length + partners[row]])) {
        return;
      }
    }
    throw new PanelException(
        "Both tables have a column '%s', and its values differ. Name it as a key, or first give the panel's column another name with rename(\"%s\", \"%s_old\")."
            .formatted(column.ours(), column.ours(), column.ours()));
  }

  private String report(int[] partners) {
    BitSet used = new BitSet();
    IntStream.of(partners).filter(row -> row >= 0).forEach(used::set);
    long unmatched = IntStream.of(partners).filter(row -> row < 0).count();
    String example =
        IntStream.range(0, partners.length)
            .filter(row -> partners[row] < 0)
            .mapToObj(row -> spelled(key -> Columns.of(frame, key.ours()), row))
            .findFirst()
            .orElse("");
    if (used.isEmpty()) {
      throw new PanelException(
          "No row of the panel has a match in the other table. The panel starts with %s, and the other table %s. Write the keys in the same way in both."
              .formatted(example, other.rows() == 0 ? "has no rows" : "with " + theirs(0)));
    }
    int spare = other.rows() - used.cardinality();
    return "Merged on "
        + Names.list(keys.stream().map(Key::ours).toList())
        + ": "
        + (unmatched == 0
            ? "all " + counted(partners.length, "row") + " matched."
            : "%s matched. No match was found for %s, such as %s."
                .formatted(
                    counted(partners.length - unmatched, "row"),
                    counted(unmatched, "row"),
                    example))
        + (spare == 0
            ? ""
            : " Not used: %s of the other table, such as %s."
                .formatted(counted(spare, "row"), theirs(used.nextClearBit(0))));
  }

  private String theirs(int row) {
    return spelled(key -> other.column(key.theirs()), row);
  }

  private String spelled(Function<Key, Column<?>> side, int row) {
    return keys.stream()
        .map(
            key -> {
              Column<?> cell = Columns.pick(side.apply(key), new int[] {row});
              String quote = Columns.kind(cell).equals("text") ? "'" : "";
              return cell.isMissing(0)
                  ? "no " + key.ours()
                  : key.ours() + " " + quote + Coding.of(cell).level().apply(0) + quote;
            })
        .collect(Collectors.joining(" and "));
  }
}
