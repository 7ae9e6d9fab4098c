package mincut.answers;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import mincut.index.ElementLabel;
import mincut.index.Elements;
import mincut.index.Ends;
import mincut.index.Index;
import mincut.index.LinkLabel;
import mincut.pages.Page;
import org.neo4j.graphdb.Entity;

/** The elements of the links whose degradation holds a rank. */
public final class Dependencies {
  private Dependencies() {}

  public static Set<Entity> of(Index index, long rank) {
    index.requireDegradations();
    Elements elements = new Elements(index);
    Set<Entity> links = new LinkedHashSet<>();
    countLinks(index, rank)
        .forEach(
            (ends, count) -> {
              List<Elements.Member> found =
                  elements.between(ends).stream().filter(it -> holds(it.label(), rank)).toList();
              if (found.size() < count) {
                throw elements.linkIsGone();
              }
              found.forEach(member -> links.addAll(member.elements().get()));
            });
    return links;
  }

  private static boolean holds(ElementLabel label, long rank) {
    return label instanceof LinkLabel link && link.degradation().contains(rank);
  }

  /** Returns how many links between each pair of ends have the rank in their degradation. */
  private static Map<Ends, Integer> countLinks(Index index, long rank) {
    Map<Ends, Integer> counts = new LinkedHashMap<>();
    for (Page part : index.pages.buckets("spans/", index.about.integers("bucketSizes"), rank)) {
      long[] entries = part.integers("entries");
      for (int at = 0; at < entries.length; at += 4) {
        if (entries[at] <= rank && rank < entries[at + 1]) {
          counts.merge(Ends.of(entries[at + 2], entries[at + 3]), 1, Integer::sum);
        }
      }
    }
    return counts;
  }
}
