package mincut.index;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import mincut.pages.Page;
import mincut.pages.Pages;
import mincut.pages.RefusalException;
import mincut.pages.StaleIndexException;
import mincut.pages.TransactionMemory;
import mincut.pages.Values;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * One generation of an index, as docs/contributors/storage.md lays it out. Properties get copied
 * between elements, so it checks that each label belongs to the element that carries it.
 */
public final class Index {
  private static final long SLOT_OF_PAGES = 2;

  public final Transaction transaction;
  public final Pages pages;
  public final Page about;
  public final long nodeCount;
  public final int decimals;
  private final String name;
  final String ownElementId;
  final LabelStore store;
  final List<Label> nodeLabels;
  final List<String> keyProperties;

  Index(Transaction transaction, TransactionMemory memory, String name, Catalog.Pointer pointer) {
    this.transaction = transaction;
    this.name = name;
    ownElementId = pointer.indexNode().getElementId();
    pages = new Pages(transaction, memory, name, pointer.generation());
    about = pages.get("about");
    nodeLabels = Stream.of(about.texts("labels")).map(Label::label).toList();
    keyProperties = about.has("keys") ? List.of(about.texts("keys")) : List.of(about.text("key"));
    nodeCount = about.integer("nodes");
    decimals = (int) about.integer("decimals");
    String property = "mincut_" + name;
    store =
        pointer.slot() == SLOT_OF_PAGES
            ? new LabelStore.InPages(property + "_number", pages, about.integer("numbers"))
            : new LabelStore.OnElements(
                property + "_slot" + pointer.slot(), pages, pointer.generation());
  }

  /** Returns units as users see them: a Long, or with decimals the nearest Double. */
  public static Number amount(long units, int decimals) {
    return decimals == 0
        ? (Number) units
        : (Number) BigDecimal.valueOf(units, decimals).doubleValue();
  }

  /** Returns a connectivity as users see it, which is null for a source. */
  public Number amount(long units) {
    return units < 0 ? null : amount(units, decimals);
  }

  /** Returns the element's label, or null if it has none or only a copy of another's. */
  public ElementLabel find(Object given) {
    if (!(given instanceof Entity element)) {
      return null;
    }
    ElementLabel label = store.find(element);
    return label != null && isOwn(element, label) ? label : null;
  }

  /** Returns the label of a node or a relationship. An error calls it by this {@code name}. */
  public ElementLabel element(Object element, String name) {
    ElementLabel label = find(element);
    if (label == null) {
      throw new Selection(this).unknown(element, name, true);
    }
    return label;
  }

  /** Returns the label of a node of the network. */
  public NodeLabel node(Object node) {
    return node(node, "this node");
  }

  /** Returns the label of a node of the network. An error calls it by this {@code name}. */
  public NodeLabel node(Object node, String name) {
    ElementLabel label = find(node);
    if (label == null) {
      throw new Selection(this).unknown(node, name, false);
    }
    if (label instanceof NodeLabel ofNode) {
      return ofNode;
    }
    throw refusal("has " + name + " as a part of a link, not as a node");
  }

  /** Returns the label of an element of one link, or of several. */
  public ElementLabel linkOrShared(Object element) {
    ElementLabel label = element(element, hasLinkQuery() ? "this link" : "this relationship");
    if (label instanceof NodeLabel) {
      throw refusal("has this as a node, not a link; ask for its outage");
    }
    return label;
  }

  /** Returns the ranks that lose when the link of this element loses one unit. */
  public Spans degradation(Object element) {
    requireDegradations();
    if (linkOrShared(element) instanceof LinkLabel label) {
      return label.degradation();
    }
    throw refusal("has this in several links; ask for its outage");
  }

  public boolean hasDegradations() {
    return !about.has("noDegradations");
  }

  public void requireDegradations() {
    if (!hasDegradations()) {
      throw refusal("has no degradations, as " + about.text("noDegradations"));
    }
  }

  /** Returns the node's key, or null unless it has a key and one of the index's node labels. */
  public Object key(Node node) {
    if (nodeLabels.stream().noneMatch(node::hasLabel)) {
      return null;
    }
    for (String property : keyProperties) {
      Object value = node.getProperty(property, null);
      if (value != null) {
        return Values.key(value);
      }
    }
    return null;
  }

  public StaleIndexException stale(String fault) {
    return new StaleIndexException(name, fault);
  }

  /** Returns an error whose advice to sync ends in a {@code proviso}, as it may not help. */
  public StaleIndexException stale(String fault, String proviso) {
    return new StaleIndexException(name, fault, proviso);
  }

  public RefusalException refusal(String reason) {
    return new RefusalException(name, reason);
  }

  boolean hasLinkQuery() {
    return about.isTrue("linkQuery");
  }

  boolean hasType(Relationship link) {
    return List.of(about.texts("types")).contains(link.getType().name());
  }

  private boolean isOwn(Entity element, ElementLabel label) {
    if (label instanceof NodeLabel ofNode) {
      return element instanceof Node node && isAt(key(node), ofNode.rank());
    }
    if (hasLinkQuery() && store instanceof LabelStore.InPages paged) {
      String storedId = paged.id(paged.number(element));
      return ElementIds.local(storedId).equals(ElementIds.local(element.getElementId()));
    }
    return element instanceof Relationship link
        && label instanceof LinkLabel ofLink
        && hasType(link)
        && joins(link, ofLink.ends());
  }

  private boolean joins(Relationship link, Ends ends) {
    Object start = key(link.getStartNode());
    Object end = key(link.getEndNode());
    return isAt(start, ends.low()) && isAt(end, ends.high())
        || isAt(end, ends.low()) && isAt(start, ends.high());
  }

  /** Returns whether the key is at this rank. A copied label may hold any number in its place. */
  private boolean isAt(Object key, long rank) {
    return 0 <= rank && rank < nodeCount && pages.key(rank).equals(key);
  }
}
