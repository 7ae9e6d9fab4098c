package mincut.answers;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import mincut.answers.Rows.RiskRow;
import mincut.index.Elements;
import mincut.index.Ends;
import mincut.index.Index;
import mincut.pages.Page;
import org.neo4j.graphdb.Entity;

/** The elements whose outage lowers the node of one rank. */
public final class Risks {
  private static final long CAUSED_BY_A_NODE = 1;

  private final Index index;
  private final Directory outages;
  private final Elements elements;
  private final long rank;
  private final Map<Entity, Long> unitsAfter = new LinkedHashMap<>();

  private Risks(Index index, long rank) {
    this.index = index;
    this.rank = rank;
    outages = Outages.stored(index, "");
    elements = new Elements(index);
  }

  /** Returns them worst first. */
  public static Stream<RiskRow> of(Index index, long rank) {
    Risks risks = new Risks(index, rank);
    risks.addNodesAndCountLinks().forEach(risks::addLinks);
    return risks.unitsAfter.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(risk -> new RiskRow(risk.getKey(), index.amount(risk.getValue())));
  }

  /** Adds the nodes that are risks, and returns how many links between each two ends are. */
  private Map<Ends, Integer> addNodesAndCountLinks() {
    Map<Ends, Integer> counts = new LinkedHashMap<>();
    long n = index.nodeCount;
    long[] sizes = outages.head().integers("bucketSizes");
    for (Page part : index.pages.buckets("outages/risks/", sizes, rank)) {
      long[] causes = part.integers("causes");
      long[] spans = part.integers("spans");
      for (int place = 0; place < causes.length; place++) {
        if (spans[place] / n > rank || spans[place] % n < rank) {
          continue;
        }
        long cause = causes[place];
        if (cause / n / n == CAUSED_BY_A_NODE) {
          unitsAfter.put(elements.nodeAt(cause % n), part.integers("values")[place]);
        } else {
          counts.merge(Ends.of(cause / n % n, cause % n), 1, Integer::sum);
        }
      }
    }
    return counts;
  }

  /** Adds the links between these ends whose own outage holds the rank. A cause names only ends. */
  private void addLinks(Ends ends, int count) {
    int found = 0;
    for (Elements.Member member : elements.between(ends)) {
      for (Piece piece : outages.pieces(outages.of(member.label()))) {
        if (piece.holds(rank)) {
          found++;
          member
              .elements()
              .get()
              .forEach(it -> unitsAfter.merge(it, piece.unitsAfter(), Math::min));
        }
      }
    }
    if (found < count) {
      throw elements.linkIsGone();
    }
  }
}
