package mincut.answers;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import mincut.pages.Values;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** The names under which a sync files groups. */
final class GroupNames {
  private GroupNames() {}

  /** Returns the name of the group with this value: the value as text, where 7.0 is 7. */
  static String of(Object value, Transaction transaction) {
    List<?> list = Values.list(value);
    if (list != null && list.size() == 1) {
      return of(list.get(0), transaction);
    }
    if (value instanceof Boolean flag) {
      return flag ? "True" : "False";
    }
    Object key = Values.key(value);
    if (key != null || value == null) {
      return Objects.toString(key, "").strip();
    }
    // The sync has asked the server too, as Java spells times and points otherwise.
    Object widened = value instanceof Float single ? (Object) single.doubleValue() : value;
    try (Result result =
        transaction.execute("RETURN toStringOrNull($value) AS name", Map.of("value", widened))) {
      return Objects.toString(result.next().get("name"), "");
    }
  }

  /** Returns whether a link with this value is in several groups. */
  static boolean isSeveral(Object value) {
    List<?> list = Values.list(value);
    return list != null && list.size() > 1 || value instanceof String text && text.contains(";");
  }
}
