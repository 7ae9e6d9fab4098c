package mincut.index;

import java.util.Arrays;
import java.util.stream.LongStream;

/** Half-open spans of ranks, laid out as start, end, start, end. They are sorted and disjoint. */
public record Spans(long[] bounds) {
  public static Spans slice(long[] label, int from, int to) {
    return new Spans(Arrays.copyOfRange(label, from, to));
  }

  public int count() {
    return bounds.length / 2;
  }

  public long start(int span) {
    return bounds[2 * span];
  }

  public long end(int span) {
    return bounds[2 * span + 1];
  }

  public long size() {
    long size = 0;
    for (int span = 0; span < count(); span++) {
      size += end(span) - start(span);
    }
    return size;
  }

  public boolean contains(long rank) {
    for (int span = 0; span < count() && start(span) <= rank; span++) {
      if (rank < end(span)) {
        return true;
      }
    }
    return false;
  }

  public Spans intersect(Spans other) {
    LongStream.Builder common = LongStream.builder();
    int mine = 0;
    int theirs = 0;
    while (mine < count() && theirs < other.count()) {
      long start = Math.max(start(mine), other.start(theirs));
      long end = Math.min(end(mine), other.end(theirs));
      if (start < end) {
        common.add(start).add(end);
      }
      if (end(mine) == end) {
        mine++;
      } else {
        theirs++;
      }
    }
    return new Spans(common.build().toArray());
  }

  /** Returns the union with spans that share no rank with these. Sorting pairs the bounds. */
  public Spans plus(Spans other) {
    return new Spans(
        LongStream.concat(Arrays.stream(bounds), Arrays.stream(other.bounds)).sorted().toArray());
  }
}
