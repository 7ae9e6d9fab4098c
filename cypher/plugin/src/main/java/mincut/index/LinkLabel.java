package mincut.index;

/**
 * The label of a link's element: a head, units, the ranks of the two ends, then its spans. Only
 * labels in pages have a row, which is the link's number; others have null.
 */
public record LinkLabel(long[] values, Long row) implements ElementLabel {
  public long units() {
    return values[1];
  }

  public Ends ends() {
    return Ends.of(values[2], values[3]);
  }

  public Spans degradation() {
    return Spans.slice(values, 4, values.length);
  }

  /** Returns whether the link's failure is its degradation, as for a link of one unit. */
  public boolean failsAsItDegrades() {
    return units() <= 1 || values[2] == values[3];
  }
}
