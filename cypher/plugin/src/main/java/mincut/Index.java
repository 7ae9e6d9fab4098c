package mincut;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** One generation of an index, as docs/storage.md lays it out. It believes no label unchecked. */
final class Index {
  static final Label LABEL = Label.label("MincutIndex");
  private static final Long FORMAT = 1L;

  final Pages pages;
  private final Transaction transaction;
  private final String name;
  private final long generation;
  private final String slot;
  private final String keyProperty;
  private final List<Label> labels;
  private final List<String> types;
  private final int decimals;

  /** Answers from the live generation, and again if a sync replaced that one meanwhile. */
  static <T> T read(Transaction transaction, String name, Function<Index, T> query) {
    long[] pointer = pointer(transaction, name);
    while (true) {
      try {
        return query.apply(new Index(transaction, name, pointer));
      } catch (StaleIndexException | NotFoundException fault) {
        long[] now = pointer(transaction, name);
        if (Arrays.equals(now, pointer)) {
          throw fault;
        }
        pointer = now;
      }
    }
  }

  private static long[] pointer(Transaction transaction, String name) {
    Node index = name == null ? null : transaction.findNode(LABEL, "name", name);
    if (index == null || !(index.getProperty("live", null) instanceof long[] pointer)) {
      throw new StaleIndexException(name, "does not exist");
    }
    if (!FORMAT.equals(index.getProperty("format"))) {
      throw new IllegalStateException(
          "mincut: the index '" + name + "' has a newer format; upgrade the plugin");
    }
    return pointer;
  }

  private Index(Transaction transaction, String name, long[] pointer) {
    this.transaction = transaction;
    this.name = name;
    generation = pointer[0];
    slot = "mincut_" + name + "_slot" + pointer[1];
    pages = new Pages(transaction, name, generation);
    Node about = pages.page("about");
    keyProperty = (String) pages.property(about, "key");
    labels = Stream.of((String[]) pages.property(about, "labels")).map(Label::label).toList();
    types = List.of((String[]) pages.property(about, "types"));
    decimals = ((Long) pages.property(about, "decimals")).intValue();
  }

  NodeLabel label(Node node) {
    long[] values = stored(node);
    if (values == null || !isAt(node, new NodeLabel(values).rank())) {
      throw stale("does not know this node");
    }
    return new NodeLabel(values);
  }

  LinkLabel label(Relationship link) {
    LinkLabel label = labelOrNull(link);
    if (label == null) {
      throw stale("does not know this relationship");
    }
    return label;
  }

  /** Null also where the label was copied from a relationship with other ends. */
  LinkLabel labelOrNull(Relationship link) {
    long[] values = stored(link);
    if (values == null || !types.contains(link.getType().name())) {
      return null;
    }
    LinkLabel label = new LinkLabel(values);
    Node start = link.getStartNode();
    Node end = link.getEndNode();
    boolean endsMatch =
        isAt(start, label.oneEnd()) && isAt(end, label.otherEnd())
            || isAt(end, label.oneEnd()) && isAt(start, label.otherEnd());
    return endsMatch ? label : null;
  }

  /** Reads all pages now, while they exist, and finds each node only when its row is wanted. */
  Stream<Procedures.NodeRow> rows(Spans spans) {
    record Entry(Object key, long units) {}
    List<Entry> entries = new ArrayList<>();
    for (int span = 0; span < spans.count(); span++) {
      for (long rank = spans.start(span); rank < spans.end(span); rank++) {
        entries.add(new Entry(pages.key(rank), pages.units(rank)));
      }
    }
    return entries.stream().map(it -> new Procedures.NodeRow(node(it.key()), amount(it.units())));
  }

  Node node(Object key) {
    Node found = null;
    for (Label label : labels) {
      try (var nodes = transaction.findNodes(label, keyProperty, key)) {
        while (nodes.hasNext()) {
          Node node = nodes.next();
          if (found != null && !found.equals(node)) {
            return theLabelledOne(key);
          }
          found = node;
        }
      }
    }
    if (found == null) {
      throw stale("holds the node '" + key + "', which is gone");
    }
    return found;
  }

  /** Null for a source. */
  Number amount(long units) {
    if (units < 0) {
      return null;
    }
    return decimals == 0
        ? (Number) units
        : (Number) BigDecimal.valueOf(units, decimals).doubleValue();
  }

  StaleIndexException stale(String fault) {
    return new StaleIndexException(name, fault);
  }

  /** A node that the sync's filter left out may share its key with one in the index. */
  private Node theLabelledOne(Object key) {
    List<Node> known =
        labels.stream()
            .flatMap(label -> transaction.findNodes(label, keyProperty, key).stream())
            .distinct()
            .filter(node -> stored(node) != null)
            .toList();
    if (known.size() != 1) {
      throw stale("cannot tell which node is '" + key + "'");
    }
    return known.get(0);
  }

  private long[] stored(Entity element) {
    return element != null
            && element.getProperty(slot, null) instanceof long[] values
            && values.length >= 4
            && values[0] == generation
        ? values
        : null;
  }

  private boolean isAt(Node node, long rank) {
    Object key = node.getProperty(keyProperty, null);
    // Importers store small integers as int, short or byte.
    if (key instanceof Integer || key instanceof Short || key instanceof Byte) {
      key = ((Number) key).longValue();
    } else if (key instanceof Character) {
      key = key.toString();
    }
    return pages.key(rank).equals(key) && labels.stream().anyMatch(node::hasLabel);
  }
}
