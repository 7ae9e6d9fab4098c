package mincut;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** The links whose spans hold a node's rank, from the one bucket of each size that covers it. */
final class Dependencies {
  /** In order, so that parallel links count together whichever way they run. */
  private record Ends(long one, long other) {
    static Ends of(long a, long b) {
      return new Ends(Math.min(a, b), Math.max(a, b));
    }
  }

  private Dependencies() {}

  static List<Relationship> of(Index index, Node node) {
    long rank = index.label(node).rank();
    List<Relationship> links = new ArrayList<>();
    countLinks(index.pages, rank)
        .forEach(
            (ends, count) -> {
              List<Relationship> found = between(index, ends, rank);
              if (found.size() < count) {
                throw index.stale("holds a link that is gone, or has lost its label");
              }
              links.addAll(found);
            });
    return links;
  }

  private static Map<Ends, Integer> countLinks(Pages pages, long rank) {
    Map<Ends, Integer> counts = new LinkedHashMap<>();
    for (long size : (long[]) pages.property(pages.page("about"), "bucketSizes")) {
      String bucket = "spans/" + size + "/" + rank / size + "/";
      long parts = 1;
      for (long part = 0; part < parts; part++) {
        Node page = pages.page(bucket + part);
        parts = (Long) pages.property(page, "parts");
        long[] entries =
            pages.property(page, "entries") instanceof long[] some ? some : new long[0];
        for (int at = 0; at < entries.length; at += 4) {
          if (entries[at] <= rank && rank < entries[at + 1]) {
            counts.merge(Ends.of(entries[at + 2], entries[at + 3]), 1, Integer::sum);
          }
        }
      }
    }
    return counts;
  }

  private static List<Relationship> between(Index index, Ends ends, long rank) {
    Node one = index.node(index.pages.key(ends.one()));
    Node other = index.node(index.pages.key(ends.other()));
    Node near = one.getDegree() <= other.getDegree() ? one : other;
    Node far = near == one ? other : one;
    List<Relationship> links = new ArrayList<>();
    try (var relationships = near.getRelationships()) {
      for (Relationship link : relationships) {
        LinkLabel label = link.getOtherNode(near).equals(far) ? index.labelOrNull(link) : null;
        if (label != null && label.degradation().contains(rank)) {
          links.add(link);
        }
      }
    }
    return links;
  }
}
