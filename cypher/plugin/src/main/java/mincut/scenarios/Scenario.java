package mincut.scenarios;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import mincut.index.ElementIds;
import mincut.index.Ends;
import mincut.index.LinkLabel;
import mincut.index.NodeLabel;
import mincut.index.SharedLabel;
import mincut.solver.Edges;
import org.neo4j.graphdb.Entity;

/** The stored network with some of its links and nodes failed. */
final class Scenario {
  /** All that a label of format 1 tells of its link. */
  private record Likeness(Ends ends, long units) {}

  private final NetworkPages network;
  private final BitSet failedLinks = new BitSet();
  private final BitSet failedNodes = new BitSet();

  Scenario(NetworkPages network, Failures failures) {
    this.network = network;
    Map<Likeness, List<Entity>> withoutNumbers = new HashMap<>();
    failures
        .labels()
        .forEach(
            (element, label) -> {
              if (label instanceof NodeLabel node) {
                failedNodes.set((int) node.rank());
              } else if (label instanceof SharedLabel shared) {
                failShared(shared);
              } else if (label instanceof LinkLabel link && link.row() != null) {
                fail(link.row());
              } else if (label instanceof LinkLabel link) {
                Likeness likeness = new Likeness(link.ends(), link.units());
                withoutNumbers.computeIfAbsent(likeness, unused -> new ArrayList<>()).add(element);
              }
            });
    Map<Likeness, List<Integer>> candidates = linksLike(withoutNumbers.keySet());
    withoutNumbers.forEach((likeness, elements) -> failAmong(candidates.get(likeness), elements));
  }

  boolean hasFailed(int node) {
    return failedNodes.get(node);
  }

  /** Returns the links that still work, with their units converted, and room for more links. */
  Edges workingLinks(LongUnaryOperator convert, int room) {
    long[] a = network.ofLinks("a");
    long[] b = network.ofLinks("b");
    long[] forward = network.ofLinks("forward");
    long[] backward = network.backward();
    Edges links = new Edges(network.nodeCount(), a.length + room);
    for (int link = 0; link < a.length; link++) {
      if (!isRank(a[link]) || !isRank(b[link]) || forward[link] < 0 || backward[link] < 0) {
        throw network.index().pages.damaged();
      }
      if (!failedLinks.get(link) && !hasFailed((int) a[link]) && !hasFailed((int) b[link])) {
        long along = convert.applyAsLong(forward[link]);
        links.add((int) a[link], (int) b[link], along, convert.applyAsLong(backward[link]));
      }
    }
    return links;
  }

  private boolean isRank(long number) {
    return 0 <= number && number < network.index().nodeCount;
  }

  private void fail(long link) {
    if (link < 0 || link >= network.linkCount()) {
      throw network.index().pages.damaged();
    }
    failedLinks.set((int) link);
  }

  private void failShared(SharedLabel shared) {
    int row = (int) (shared.row() - network.linkCount());
    long[] bounds = network.array("sharedBounds");
    long[] links = network.array("sharedLinks");
    for (long place = bounds[row]; place < bounds[row + 1]; place++) {
      fail(links[(int) place]);
    }
  }

  /** Returns the numbers of the links that have each of these ends and units, in one pass. */
  private Map<Likeness, List<Integer>> linksLike(Set<Likeness> wanted) {
    Map<Likeness, List<Integer>> found = new HashMap<>();
    BitSet lowEnds = new BitSet();
    for (Likeness likeness : wanted) {
      found.put(likeness, new ArrayList<>());
      lowEnds.set((int) likeness.ends.low());
    }
    long[] a = network.ofLinks("a");
    long[] b = network.ofLinks("b");
    long[] units = network.ofLinks("forward");
    for (int link = 0; link < a.length; link++) {
      if (lowEnds.get((int) Math.min(a[link], b[link]))) {
        List<Integer> links = found.get(new Likeness(Ends.of(a[link], b[link]), units[link]));
        if (links != null) {
          links.add(link);
        }
      }
    }
    return found;
  }

  /** Fails as many of these interchangeable links as the elements stand for. */
  private void failAmong(List<Integer> links, List<Entity> elements) {
    int count = elements.size();
    if (network.head().isTrue("merged")) {
      count = links.size() == 1 ? 1 : countLinksOf(elements);
    }
    if (links.isEmpty()) {
      throw network.index().pages.damaged();
    }
    if (count > links.size()) {
      throw network.index().stale("has fewer parallel links than the list, as a label was copied");
    }
    links.subList(0, count).forEach(failedLinks::set);
  }

  /** Returns how many links these elements stand for, where twins are one link. */
  private int countLinksOf(List<Entity> elements) {
    List<String> ids = network.texts("twinIds");
    long[] linkOf = network.array("twinLinks");
    Set<Long> links = new HashSet<>();
    for (Entity element : elements) {
      int place = ids.indexOf(ElementIds.local(element.getElementId()));
      if (place < 0) {
        throw network.index().stale("cannot tell which link " + element.getElementId() + " is");
      }
      links.add(linkOf[place]);
    }
    return links.size();
  }
}
