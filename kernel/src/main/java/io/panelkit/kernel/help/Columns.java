package io.panelkit.kernel.help;

import io.panelkit.frame.Frame;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.reflect.FieldUtils;
import tech.tablesaw.api.Table;

/** Finds the columns behind a value. */
public final class Columns {
  private Columns() {}

  /**
   * The columns of a table; or of the data that a panel, a model or a fit was made from. Those hold
   * their data privately, each in its own way, so their fields are searched.
   */
  public static List<String> of(Object value) {
    Deque<Object> queue = new ArrayDeque<>(List.of(value));
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    while (!queue.isEmpty()) {
      Object next = queue.remove();
      if (next instanceof Frame frame) {
        return List.copyOf(frame.names());
      } else if (next == value && next instanceof Table table) {
        return table.columnNames();
      } else if (next.getClass().getName().startsWith("io.panelkit.") && seen.add(next)) {
        FieldUtils.getAllFieldsList(next.getClass()).forEach(field -> add(field, next, queue));
      }
    }
    return List.of();
  }

  private static void add(Field field, Object owner, Deque<Object> queue) {
    try {
      Object held =
          !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()
              ? field.get(owner)
              : null;
      if (held != null) {
        queue.add(held);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }
}
