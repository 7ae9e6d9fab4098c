package mincut.answers;

import org.neo4j.graphdb.Node;

/** The rows that procedures yield. A link is an Object, as a node may stand for it. */
public final class Rows {
  public record NodeRow(Node node, Number connectivity) {}

  public record OutageRow(Node node, Number before, Number after) {}

  public record ShortageRow(Node node, Number demand, Double before, Double after) {}

  public record LinkRow(Object link) {}

  public record RiskRow(Object element, Number after) {}

  private Rows() {}
}
