package mincut.scenarios;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mincut.index.ElementLabel;
import mincut.index.Index;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** The nodes and relationships that fail together, each once and with its label. */
public record Failures(Map<Entity, ElementLabel> labels) {
  public static final Failures NONE = new Failures(Map.of());

  /** Reads the argument {@code failed}: an element, or a list of them. Nulls count for nothing. */
  public static Failures of(Index index, Object failed) {
    Failures failures = new Failures(new LinkedHashMap<>());
    if (failed instanceof List<?> list) {
      failures.addAll(index, list);
    } else if (failed != null) {
      ElementLabel label = index.element(failed, "this element");
      failures.labels.put((Entity) failed, label);
    }
    return failures;
  }

  public boolean isEmpty() {
    return labels.isEmpty();
  }

  /** Returns the label if exactly one element fails, and otherwise null. */
  public ElementLabel only() {
    return labels.size() == 1 ? labels.values().iterator().next() : null;
  }

  private void addAll(Index index, List<?> list) {
    for (int place = 0; place < list.size(); place++) {
      Object item = list.get(place);
      if (item instanceof List<?> inner) {
        addAll(index, inner);
      } else if (item != null) {
        ElementLabel label = index.find(item);
        if (label == null) {
          label = index.element(item, describe(index, item) + " at [" + place + "] of the list");
        }
        labels.put((Entity) item, label);
      }
    }
  }

  /** Returns what an error calls an item: with its elementId, and its keys where it has any. */
  private static String describe(Index index, Object item) {
    if (item instanceof Relationship link) {
      Object a = index.key(link.getStartNode());
      Object b = index.key(link.getEndNode());
      String ends = a == null || b == null ? "" : " from '" + a + "' to '" + b + "'";
      return "the relationship " + link.getElementId() + ends;
    }
    if (item instanceof Node node) {
      Object key = index.key(node);
      return "the node " + node.getElementId() + (key == null ? "" : " ('" + key + "')");
    }
    return "the value '" + item + "'";
  }
}
