package io.panelkit.engine.mixed;

import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Places;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * An order for the groups of a crossed level that keeps the factor sparse for as long as it can.
 * Eliminating a group links all that it was linked to, so the group with the fewest links goes next
 * (minimum degree; Tinney and Walker 1967). Groups with many links stay for the dense block. Where
 * few workers change firms, say, that block is a small part of the firms.
 */
final class SparseOrder {
  private static final int MOST_LINKS = 512;

  /** A sparse row is slower than a dense one once it holds one in so many of the columns left. */
  private static final int BREAK_EVEN = 4;

  private static final int[] NONE = {};

  private final int first;
  private final int width;
  private final int mostLinks;

  /** For each group, the columns of its row. None, if the group is left for the dense block. */
  private final int[][] links;

  /** The groups that are eliminated as sparse rows, in order. */
  private final IntArrayList sparse = new IntArrayList();

  private final int[] places;

  /**
   * Orders the level whose columns start at {@code first}.
   *
   * @param cliques the sets of columns, each in ascending order, that earlier levels have linked
   * @param columns the number of all columns
   */
  SparseOrder(RandomLevel level, int first, int[][] cliques, int columns) {
    this.first = first;
    width = level.width();
    mostLinks = Math.min(MOST_LINKS, (columns - first) / BREAK_EVEN);
    links = new int[level.groups().count()][];
    for (int group = 0; group < links.length; group++) {
      links[group] = IntStream.range(column(group), column(group + 1)).toArray();
    }
    for (int[] clique : cliques) {
      Interrupts.check();
      IntStream.of(groupsIn(clique)).forEach(group -> link(group, clique, -1));
    }
    eliminate(columns);
    places = Places.all(columns);
    int[] order =
        IntStream.concat(sparse.intStream(), IntStream.range(0, links.length)).distinct().toArray();
    for (int place = 0; place < order.length; place++) {
      for (int a = 0; a < width; a++) {
        places[column(order[place]) + a] = column(place) + a;
      }
    }
  }

  /** The new place of each column. */
  int[] places() {
    return places;
  }

  /** The pattern of each sparse row, in the new places. Those rows come first in the level. */
  List<int[]> patterns() {
    List<int[]> patterns = new ArrayList<>();
    for (int group : sparse) {
      int[] pattern = Places.pick(places, links[group]);
      Arrays.sort(pattern);
      patterns.addAll(Collections.nCopies(width, pattern));
    }
    return patterns;
  }

  private void eliminate(int columns) {
    NavigableSet<Integer> waiting =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(group -> links[group].length)
                .thenComparingInt(group -> group));
    IntStream.range(0, links.length).filter(group -> links[group].length > 0).forEach(waiting::add);
    while (!waiting.isEmpty()
        && BREAK_EVEN * links[waiting.first()].length < columns - column(sparse.size())) {
      Interrupts.check();
      int next = waiting.first();
      waiting.remove(next);
      sparse.add(next);
      for (int group : groupsIn(links[next])) {
        if (waiting.remove(group)) {
          link(group, links[next], next);
          if (links[group].length > 0) {
            waiting.add(group);
          }
        }
      }
    }
  }

  /** Merges more columns into a group's links, without those of a group that is gone, or −1. */
  private void link(int group, int[] more, int gone) {
    int[] own = links[group];
    if (own.length == 0) {
      return;
    }
    int[] merged = new int[own.length + more.length];
    int count = 0;
    for (int i = 0, j = 0; i < own.length || j < more.length; ) {
      int mine = i < own.length ? own[i] : Integer.MAX_VALUE;
      int other = j < more.length ? more[j] : Integer.MAX_VALUE;
      int next = Math.min(mine, other);
      i += mine == next ? 1 : 0;
      j += other == next ? 1 : 0;
      if (next < column(gone) || next >= column(gone + 1)) {
        merged[count++] = next;
      }
    }
    links[group] = count > mostLinks ? NONE : Arrays.copyOf(merged, count);
  }

  private int[] groupsIn(int[] columns) {
    return IntStream.of(columns)
        .filter(column -> column < column(links.length) && (column - first) % width == 0)
        .map(column -> (column - first) / width)
        .toArray();
  }

  private int column(int group) {
    return first + group * width;
  }
}
