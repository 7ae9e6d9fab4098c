package mincut;

import java.util.function.Function;
import java.util.stream.Stream;
import mincut.answers.Dependencies;
import mincut.answers.Outages;
import mincut.answers.Risks;
import mincut.answers.Rows.LinkRow;
import mincut.answers.Rows.NodeRow;
import mincut.answers.Rows.OutageRow;
import mincut.answers.Rows.RiskRow;
import mincut.answers.Rows.ShortageRow;
import mincut.answers.Shortages;
import mincut.index.Catalog;
import mincut.index.Catalog.IndexRow;
import mincut.index.Index;
import mincut.pages.RefusalException;
import mincut.scenarios.Solver;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;
import org.neo4j.procedure.UserFunction;
import org.neo4j.procedure.memory.ProcedureMemory;

/**
 * What Cypher sees. Each method only delegates. A link is an Object, as a node may stand for it.
 *
 * <p>Each package uses only those after it: answers, scenarios, index, pages, solver.
 */
public class Procedures {
  @Context public Transaction transaction;
  @Context public TerminationGuard guard;
  @Context public ProcedureMemory memory;

  @Procedure(name = "mincut.outage", mode = Mode.READ)
  @Description("The nodes that lose when a link, a node or a list of them fails, and what is left.")
  public Stream<OutageRow> outage(@Name("index") String index, @Name("element") Object failed) {
    return read(index, live -> outages(live).outage(failed));
  }

  @Procedure(name = "mincut.groupOutage", mode = Mode.READ)
  @Description("The nodes that lose when all with this value of a group property fails.")
  public Stream<OutageRow> groupOutage(
      @Name("index") String index, @Name("property") String property, @Name("value") Object value) {
    return read(index, live -> outages(live).groupOutage(property, value));
  }

  @Procedure(name = "mincut.whatIf", mode = Mode.READ)
  @Description("The nodes that lose or gain from failures and from new links {a, b, capacity}.")
  public Stream<OutageRow> whatIf(
      @Name("index") String index,
      @Name("failed") Object failed,
      @Name(value = "added", defaultValue = "[]") Object added) {
    return read(index, live -> outages(live).whatIf(failed, added));
  }

  @Procedure(name = "mincut.shortage", mode = Mode.READ)
  @Description("The nodes that are served less when a link, a node or a list of them fails.")
  public Stream<ShortageRow> shortage(@Name("index") String index, @Name("failed") Object failed) {
    return read(index, live -> shortages(live).shortage(failed));
  }

  @Procedure(name = "mincut.groupShortage", mode = Mode.READ)
  @Description("The nodes that are served less when all with this value of a group property fails.")
  public Stream<ShortageRow> groupShortage(
      @Name("index") String index, @Name("property") String property, @Name("value") Object value) {
    return read(index, live -> shortages(live).groupShortage(property, value));
  }

  @Procedure(name = "mincut.risks", mode = Mode.READ)
  @Description("The links and nodes whose outage lowers the node's connectivity, worst first.")
  public Stream<RiskRow> risks(@Name("index") String index, @Name("node") Node node) {
    return read(index, live -> Risks.of(live, live.node(node).rank()));
  }

  @Procedure(name = "mincut.failure", mode = Mode.READ)
  @Description("The nodes that lose connectivity when the link fails, with their connectivity now.")
  public Stream<NodeRow> failure(@Name("index") String index, @Name("link") Object link) {
    return read(index, live -> outages(live).failure(link));
  }

  @Procedure(name = "mincut.degradation", mode = Mode.READ)
  @Description("The nodes that lose connectivity when the link loses one unit of capacity.")
  public Stream<NodeRow> degradation(@Name("index") String index, @Name("link") Object link) {
    return read(index, live -> outages(live).degradation(link));
  }

  @Procedure(name = "mincut.insertion", mode = Mode.READ)
  @Description("The nodes that gain connectivity from a new link between a and b.")
  public Stream<NodeRow> insertion(
      @Name("index") String index, @Name("a") Node a, @Name("b") Node b) {
    return read(index, live -> outages(live).insertion(a, b));
  }

  @Procedure(name = "mincut.dependencies", mode = Mode.READ)
  @Description("The links whose degradation lowers the node's connectivity.")
  public Stream<LinkRow> dependencies(@Name("index") String index, @Name("node") Node node) {
    return read(index, live -> Dependencies.of(live, live.node(node).rank())).stream()
        .map(LinkRow::new);
  }

  @Procedure(name = "mincut.indexes", mode = Mode.READ)
  @Description("The indexes that can be queried.")
  public Stream<IndexRow> indexes() {
    return Catalog.indexes(transaction);
  }

  @UserFunction("mincut.unserved")
  @Description("How much less demand is served when a link, a node or a list of them fails.")
  public Number unserved(@Name("index") String index, @Name("failed") Object failed) {
    return read(index, live -> shortages(live).unserved(failed));
  }

  @UserFunction("mincut.connectivity")
  @Description("The node's mincut to the sources; null for a source.")
  public Number connectivity(@Name("index") String index, @Name("node") Node node) {
    return read(index, live -> live.amount(live.node(node).units()));
  }

  @UserFunction("mincut.firm")
  @Description("The least that the node keeps after the outage of any one link, or also node.")
  public Number firm(
      @Name("index") String index,
      @Name("node") Node node,
      @Name(value = "nodes", defaultValue = "false") Boolean nodes) {
    return read(index, live -> outages(live).firm(node, Boolean.TRUE.equals(nodes)));
  }

  @UserFunction("mincut.impact")
  @Description("How many nodes lose connectivity when the link loses one unit of capacity.")
  public Long impact(@Name("index") String index, @Name("link") Object link) {
    return read(index, live -> live.degradation(link).size());
  }

  @UserFunction("mincut.affects")
  @Description("Whether the node loses connectivity when the link loses one unit of capacity.")
  public Boolean affects(
      @Name("index") String index, @Name("link") Object link, @Name("node") Node node) {
    return read(index, live -> live.degradation(link).contains(live.node(node).rank()));
  }

  @UserFunction("mincut.knows")
  @Description("Whether the index can answer for a node or a relationship; never an error.")
  public Boolean knows(@Name("index") String index, @Name("element") Object element) {
    try {
      return read(index, live -> live.element(element, "this element") != null);
    } catch (RefusalException unknown) {
      return false;
    }
  }

  private <T> T read(String index, Function<Index, T> query) {
    return Catalog.read(transaction, memory, index, query);
  }

  private Outages outages(Index index) {
    return new Outages(index, new Solver(index, guard));
  }

  private Shortages shortages(Index index) {
    return new Shortages(index, new Solver(index, guard));
  }
}
