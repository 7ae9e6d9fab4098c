package mincut;

import java.time.ZonedDateTime;
import java.util.Comparator;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.UserFunction;

/** What Cypher sees. Each method only delegates. */
public class Procedures {
  public record NodeRow(Node node, Number connectivity) {}

  public record LinkRow(Relationship link) {}

  public record IndexRow(String name, Long nodes, Long links, ZonedDateTime syncedAt) {}

  @Context public Transaction transaction;

  @Procedure(name = "mincut.failure", mode = Mode.READ)
  @Description("The nodes that lose connectivity when the link fails, with their connectivity now.")
  public Stream<NodeRow> failure(@Name("index") String index, @Name("link") Relationship link) {
    return Index.read(transaction, index, live -> live.rows(live.label(link).failure()));
  }

  @Procedure(name = "mincut.degradation", mode = Mode.READ)
  @Description("The nodes that lose connectivity when the link loses one unit of capacity.")
  public Stream<NodeRow> degradation(@Name("index") String index, @Name("link") Relationship link) {
    return Index.read(transaction, index, live -> live.rows(live.label(link).degradation()));
  }

  @Procedure(name = "mincut.insertion", mode = Mode.READ)
  @Description("The nodes that gain connectivity from a new link between a and b.")
  public Stream<NodeRow> insertion(
      @Name("index") String index, @Name("a") Node a, @Name("b") Node b) {
    return Index.read(
        transaction, index, live -> live.rows(live.label(a).insertion(live.label(b))));
  }

  @Procedure(name = "mincut.dependencies", mode = Mode.READ)
  @Description("The links whose degradation lowers the node's connectivity.")
  public Stream<LinkRow> dependencies(@Name("index") String index, @Name("node") Node node) {
    return Index.read(transaction, index, live -> Dependencies.of(live, node)).stream()
        .map(LinkRow::new);
  }

  @Procedure(name = "mincut.indexes", mode = Mode.READ)
  @Description("The indexes that can be queried.")
  public Stream<IndexRow> indexes() {
    return transaction.findNodes(Index.LABEL).stream()
        .map(Node::getAllProperties)
        .filter(index -> index.containsKey("live"))
        .map(
            index ->
                new IndexRow(
                    (String) index.get("name"),
                    (Long) index.get("nodes"),
                    (Long) index.get("links"),
                    (ZonedDateTime) index.get("syncedAt")))
        .sorted(Comparator.comparing(IndexRow::name));
  }

  @UserFunction("mincut.connectivity")
  @Description("The node's mincut to the sources; null for a source.")
  public Number connectivity(@Name("index") String index, @Name("node") Node node) {
    return Index.read(transaction, index, live -> live.amount(live.label(node).units()));
  }

  @UserFunction("mincut.impact")
  @Description("How many nodes lose connectivity when the link loses one unit of capacity.")
  public Long impact(@Name("index") String index, @Name("link") Relationship link) {
    return Index.read(transaction, index, live -> live.label(link).degradation().size());
  }

  @UserFunction("mincut.affects")
  @Description("Whether the node loses connectivity when the link loses one unit of capacity.")
  public Boolean affects(
      @Name("index") String index, @Name("link") Relationship link, @Name("node") Node node) {
    return Index.read(
        transaction,
        index,
        live -> live.label(link).degradation().contains(live.label(node).rank()));
  }
}
