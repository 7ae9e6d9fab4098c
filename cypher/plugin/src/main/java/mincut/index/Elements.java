package mincut.index;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import mincut.pages.StaleIndexException;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;

/** The way back from what an index stores to the user's nodes and relationships. */
public record Elements(Index index) {
  /** A label between two ends. Its elements are found on demand, as others' may be gone. */
  public record Member(ElementLabel label, Supplier<List<Entity>> elements) {}

  /** Returns the one node of the index that has this key. */
  public Node node(Object key) {
    // Within a transaction Neo4j gives no elementId to another node, so the id can be cached.
    String id = index.pages.cached("node " + key, () -> seek(key).getElementId(), String::length);
    try {
      return index.transaction.getNodeByElementId(id);
    } catch (NotFoundException deletedSince) {
      return seek(key);
    }
  }

  private Node seek(Object key) {
    Set<Node> found = new LinkedHashSet<>();
    for (Label label : index.nodeLabels) {
      for (String property : index.keyProperties) {
        try (var nodes = index.transaction.findNodes(label, property, key)) {
          nodes.forEachRemaining(found::add);
        }
      }
    }
    if (index.keyProperties.size() > 1) {
      found.removeIf(node -> !key.equals(index.key(node)));
    }
    if (found.isEmpty()) {
      throw index.stale("holds the node '" + key + "', which is gone");
    }
    // A node that the sync's filter left out may share its key with one in the index.
    if (found.size() > 1) {
      found.removeIf(node -> !(index.find(node) instanceof NodeLabel));
    }
    if (found.size() != 1) {
      throw index.stale("cannot tell which node is '" + key + "'");
    }
    return found.iterator().next();
  }

  public Node nodeAt(long rank) {
    return node(index.pages.key(rank));
  }

  /** Returns the labels of the links, and of the shared elements, between two ranks. */
  public List<Member> between(Ends ends) {
    return index.hasLinkQuery() && index.store instanceof LabelStore.InPages paged
        ? listedBetween(ends, paged)
        : relationshipsBetween(ends);
  }

  public StaleIndexException linkIsGone() {
    return index.stale("holds a link that is gone, or has lost its label");
  }

  private List<Member> relationshipsBetween(Ends ends) {
    Node one = nodeAt(ends.low());
    Node other = nodeAt(ends.high());
    Node near = one.getDegree() <= other.getDegree() ? one : other;
    Node far = near == one ? other : one;
    List<Member> members = new ArrayList<>();
    try (var relationships = near.getRelationships()) {
      for (Relationship link : relationships) {
        ElementLabel label = link.getOtherNode(near).equals(far) ? index.find(link) : null;
        if (label != null) {
          members.add(new Member(label, () -> List.of(link)));
        }
      }
    }
    return members;
  }

  private List<Member> listedBetween(Ends ends, LabelStore.InPages paged) {
    record Entry(long link, long number) {}
    long code = ends.code(index.nodeCount);
    long[] stored =
        index
            .pages
            .get("between/" + code % index.about.integer("betweenPages"))
            .integers("entries");
    List<Entry> entries = new ArrayList<>();
    for (int at = 0; at < stored.length; at += 3) {
      if (stored[at] == code) {
        entries.add(new Entry(stored[at + 1], stored[at + 2]));
      }
    }
    List<Member> members = new ArrayList<>();
    for (Entry entry : entries) {
      // A link that has only shared elements keeps its label under a spare number.
      List<Entry> carriers =
          paged.id(entry.number).isEmpty()
              ? entries.stream().filter(it -> it.link == entry.link && it != entry).toList()
              : List.of(entry);
      members.add(
          new Member(
              paged.label(entry.number),
              () -> carriers.stream().map(it -> numbered(it.number, paged)).toList()));
    }
    return members;
  }

  /** Returns the element with this number. Neo4j reuses elementIds, so it must still carry it. */
  private Entity numbered(long number, LabelStore.InPages paged) {
    String id = ElementIds.inDatabaseOf(paged.id(number), index.ownElementId);
    List<Supplier<Entity>> kinds =
        List.of(
            () -> index.transaction.getRelationshipByElementId(id),
            () -> index.transaction.getNodeByElementId(id));
    for (Supplier<Entity> kind : kinds) {
      try {
        Entity element = kind.get();
        if (Long.valueOf(number).equals(paged.number(element))) {
          return element;
        }
      } catch (NotFoundException | IllegalArgumentException otherKindOrGone) {
        // Nothing that Neo4j promises tells from an elementId which kind it belongs to.
      }
    }
    throw linkIsGone();
  }
}
