package mincut.answers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import mincut.answers.Rows.NodeRow;
import mincut.answers.Rows.OutageRow;
import mincut.index.ElementLabel;
import mincut.index.Elements;
import mincut.index.Index;
import mincut.index.LinkLabel;
import mincut.index.NodeLabel;
import mincut.index.Spans;
import mincut.scenarios.Failures;
import mincut.scenarios.NewLink;
import mincut.scenarios.Solver;
import mincut.scenarios.Solver.Change;
import org.neo4j.graphdb.Node;

/** Who loses or gains connectivity. A stored answer is looked up, and any other is solved for. */
public record Outages(Index index, Solver solver) {
  private static final String AS_A_LIST = "; an element in a list, as in [r], is solved for";
  private static final String WITHOUT_OUTAGES =
      "; without them, a link of more than one unit has only its degradation, or `mincut failure`";

  /** Returns the index's stored outages. If its options ruled them out, the advice follows. */
  static Directory stored(Index index, String advice) {
    Directory outages = Directory.find(index, "outages");
    if (outages == null) {
      throw index.stale("has no outages, as its last sync stored none");
    }
    if (outages.head().has("missing")) {
      throw index.refusal("has no outages, as " + outages.head().text("missing") + advice);
    }
    return outages;
  }

  /** Returns who loses when an element or a list of them fails, except the failed nodes. */
  public Stream<OutageRow> outage(Object failed) {
    Failures failures = Failures.of(index, failed);
    if (failures.isEmpty()) {
      return Stream.empty();
    }
    // An element that is not in a list is always a lookup, so that its cost is no surprise.
    boolean isLookup = !(failed instanceof List) || failures.only() != null && hasStoredOutages();
    return rows(isLookup ? lookUp(failures.only(), AS_A_LIST) : solver.losses(failures));
  }

  public Stream<OutageRow> groupOutage(String property, Object value) {
    Directory outages = stored(index, "");
    return rows(changes(outages.pieces(outages.ofGroup(property, value))));
  }

  /** Returns who loses and who gains from failures and new links, with a failed node at 0. */
  public Stream<OutageRow> whatIf(Object failed, Object added) {
    return rows(solver.changes(Failures.of(index, failed), NewLink.listOf(index, added)));
  }

  public Stream<NodeRow> failure(Object element) {
    ElementLabel label = index.linkOrShared(element);
    if (label instanceof LinkLabel link && link.failsAsItDegrades() && index.hasDegradations()) {
      return nodeRows(link.degradation());
    }
    return withoutAfter(lookUp(label, WITHOUT_OUTAGES));
  }

  public Stream<NodeRow> degradation(Object element) {
    return nodeRows(index.degradation(element));
  }

  public Stream<NodeRow> insertion(Node a, Node b) {
    NodeLabel one = index.node(a);
    NodeLabel other = index.node(b);
    if (!index.about.has("noOracle")) {
      return nodeRows(one.insertion(other));
    }
    // Capacities are whole units, so whoever gains from any new link gains from one of a unit.
    NewLink link = NewLink.ofOneUnit(index, one, other);
    return withoutAfter(solver.changes(Failures.NONE, List.of(link)));
  }

  public Number firm(Node node, boolean withNodes) {
    NodeLabel label = index.node(node);
    return index.amount(stored(index, "").of(label).integer(withNodes ? "firmWithNodes" : "firm"));
  }

  private List<Change> lookUp(ElementLabel label, String advice) {
    Directory outages = stored(index, advice);
    return changes(outages.pieces(outages.of(label)));
  }

  private boolean hasStoredOutages() {
    Directory outages = Directory.find(index, "outages");
    return outages != null && !outages.head().has("missing");
  }

  private List<Change> changes(List<Piece> pieces) {
    List<Change> changes = new ArrayList<>();
    for (Piece piece : pieces) {
      addChanges(piece.first(), piece.last() + 1, index.amount(piece.unitsAfter()), changes);
    }
    return changes;
  }

  private Stream<NodeRow> nodeRows(Spans spans) {
    List<Change> changes = new ArrayList<>();
    for (int span = 0; span < spans.count(); span++) {
      addChanges(spans.start(span), spans.end(span), null, changes);
    }
    return withoutAfter(changes);
  }

  private void addChanges(long start, long end, Number after, List<Change> changes) {
    for (long rank = start; rank < end; rank++) {
      changes.add(new Change(index.pages.key(rank), index.amount(index.pages.units(rank)), after));
    }
  }

  /**
   * Finds each node only when its row is wanted. The pages were read before, while they existed.
   */
  private Stream<OutageRow> rows(List<Change> changes) {
    Elements elements = new Elements(index);
    return changes.stream()
        .map(change -> new OutageRow(elements.node(change.key()), change.before(), change.after()));
  }

  private Stream<NodeRow> withoutAfter(List<Change> changes) {
    return rows(changes).map(row -> new NodeRow(row.node(), row.before()));
  }
}
