package mincut.index;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import mincut.pages.RefusalException;
import mincut.pages.Values;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** Tells why an index does not know an element: its options leave it out, or it needs a sync. */
record Selection(Index index) {
  private static final List<String> TYPES_OF_VALUE =
      List.of("Texts", "Integers", "Floats", "Booleans");

  /** Returns the error for what the index does not know. {@code name} is as in "this node". */
  RefusalException unknown(Object given, String name, boolean mayBeInALink) {
    String fault = "does not know " + name;
    if (!(given instanceof Entity)) {
      String what = given == null ? "null" : "not a node or a relationship";
      return index.refusal(fault + ": it is " + what);
    }
    String cause = given instanceof Node node ? whyLeftOut(node) : whyLeftOut((Relationship) given);
    boolean isSelectedNode = given instanceof Node && cause == null;
    if (mayBeInALink && index.hasLinkQuery() && !isSelectedNode) {
      return index.stale(fault, ", unless --links leaves it out");
    }
    return cause == null ? index.stale(fault) : index.refusal(fault + ": it " + cause);
  }

  private String whyLeftOut(Node node) {
    if (index.nodeLabels.stream().noneMatch(node::hasLabel)) {
      return "is left out by --label";
    }
    String property = failedFilter(node, "nodeFilter");
    if (property != null) {
      return "is left out by --node-where " + property;
    }
    return index.key(node) == null ? "has no key" : null;
  }

  private String whyLeftOut(Relationship link) {
    if (!index.hasType(link)) {
      return "is left out by --relationship";
    }
    String property = failedFilter(link, "linkFilter");
    if (property != null) {
      return "is left out by --where " + property;
    }
    for (Node end : link.getNodes()) {
      String cause = whyLeftOut(end);
      if (cause != null) {
        return "has an end that " + cause;
      }
    }
    return null;
  }

  /** Returns the first property whose value the stored filters rule out, or null. */
  private String failedFilter(Entity element, String kind) {
    String[] properties =
        index.about.has(kind + "s") ? index.about.texts(kind + "s") : new String[0];
    for (int filter = 0; filter < properties.length; filter++) {
      Object value = comparable(element.getProperty(properties[filter], null));
      if (wantedValues(kind + filter)
          .map(Selection::comparable)
          .noneMatch(it -> it.equals(value))) {
        return properties[filter];
      }
    }
    return null;
  }

  private Stream<Object> wantedValues(String filter) {
    return TYPES_OF_VALUE.stream()
        .map(type -> Values.list(index.about.value(filter + type)))
        .filter(Objects::nonNull)
        .flatMap(List::stream);
  }

  /** Returns the value in a form whose {@code equals} is that of Cypher, where 4.0 = 4. */
  private static Object comparable(Object value) {
    Object key = Values.key(value);
    return key != null
        ? key
        : value instanceof Float single ? (Object) single.doubleValue() : value;
  }
}
