package mincut.index;

/** The ranks of a link's ends, in order, so that parallel links agree whichever way they run. */
public record Ends(long low, long high) {
  public static Ends of(long a, long b) {
    return new Ends(Math.min(a, b), Math.max(a, b));
  }

  /** Returns the one integer under which pages file these ends. */
  public long code(long nodeCount) {
    return low * nodeCount + high;
  }
}
