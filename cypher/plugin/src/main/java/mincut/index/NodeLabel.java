package mincut.index;

/** The label of a node: a head, rank, units, where "outside" starts, "up", then "outside". */
public record NodeLabel(long[] values) implements ElementLabel {
  public long rank() {
    return values[1];
  }

  public long units() {
    return values[2];
  }

  /** Returns the ranks that gain from a new link between this node and the other. */
  public Spans insertion(NodeLabel other) {
    return up().intersect(other.outside()).plus(other.up().intersect(outside()));
  }

  private Spans up() {
    return Spans.slice(values, 4, (int) values[3]);
  }

  private Spans outside() {
    return Spans.slice(values, (int) values[3], values.length);
  }
}
