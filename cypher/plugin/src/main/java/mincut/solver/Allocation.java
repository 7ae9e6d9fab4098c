package mincut.solver;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * A maximum flow from supplies to demands that shares any shortfall as evenly as possible.
 *
 * <p>This is the lexicographically optimal flow of Megiddo and of Fujishige. Each vertex of a part
 * gets the part's average share as its target, and flow moves from those above it to those below.
 * Where a cut stops that, its two sides become parts of their own.
 */
public final class Allocation {
  private final MaxFlow flow;
  private final long[] demand;
  private final long[] served;
  private final double[] shares;
  // Flows are in units this many times finer than the input's, so that targets can be integers.
  private final long scale;
  private int partCount = 1;

  /**
   * Solves the problem. The demands must total at most {@link Edges#UNLIMITED}.
   *
   * @param limits the most that passes through each node
   */
  public Allocation(Edges links, long[] limits, long[] demands, long[] supplies, Budget budget) {
    long total = Arrays.stream(demands).sum();
    scale = Edges.UNLIMITED / Math.max(total, 1);
    Edges edges = links.withLimits(limits).withCapacities(units -> Math.min(units, total) * scale);
    flow = new MaxFlow(new ResidualGraph(edges), budget);
    demand = Arrays.copyOf(demands, edges.vertexCount);
    served = new long[edges.vertexCount];
    shares = new double[edges.vertexCount];
    Arrays.fill(shares, 1);

    for (int node = 0; node < demands.length; node++) {
      flow.balance[node] = (Math.min(supplies[node], total) - demands[node]) * scale;
    }
    int[] all = IntStream.range(0, edges.vertexCount).toArray();
    flow.push(all);
    Arrays.setAll(served, vertex -> demand[vertex] * scale + Math.min(flow.balance[vertex], 0));
    if (totalServed() < total) {
      // Whatever a spare supply still reaches is served in full.
      shareEvenly(side(all, false));
    }
  }

  /** Returns the demand that is served in all, in the input's units. */
  public long totalServed() {
    return Arrays.stream(served).sum() / scale;
  }

  /** Returns the part of its demand that the node gets, from 0 to 1. */
  public double share(int node) {
    return shares[node];
  }

  private void shareEvenly(int[] vertices) {
    Deque<int[]> parts = new ArrayDeque<>();
    parts.push(vertices);
    while (!parts.isEmpty()) {
      int[] part = parts.pop();
      // Only full arcs enter a part, so it receives a whole number of the input's units.
      long received = Arrays.stream(part).mapToLong(vertex -> served[vertex]).sum();
      long needed = Arrays.stream(part).mapToLong(vertex -> demand[vertex]).sum();
      if (needed == 0) {
        continue;
      }
      if (evenOut(part, received, needed)) {
        Arrays.stream(part).forEach(it -> shares[it] = (double) (received / scale) / needed);
      } else {
        parts.push(side(part, true));
        parts.push(side(part, false));
      }
    }
  }

  /** Moves flow within the part towards equal shares, and returns whether they were reached. */
  private boolean evenOut(int[] part, long received, long needed) {
    for (int vertex : part) {
      long target = ceilingOfShare(demand[vertex], received, needed);
      flow.part[vertex] = partCount;
      flow.balance[vertex] = served[vertex] - target;
      served[vertex] = target;
    }
    partCount++;
    // Targets are rounded up, so an excess that is left proves that a deficit is out of its reach.
    boolean isEven = flow.push(part);
    for (int vertex : part) {
      served[vertex] += flow.balance[vertex];
    }
    return isEven;
  }

  /** Returns those of the vertices that the last search did reach, or those that it did not. */
  private int[] side(int[] vertices, boolean isReached) {
    return Arrays.stream(vertices).filter(it -> flow.isReached(it) == isReached).toArray();
  }

  private static long ceilingOfShare(long demand, long received, long needed) {
    return BigInteger.valueOf(demand)
        .multiply(BigInteger.valueOf(received))
        .add(BigInteger.valueOf(needed - 1))
        .divide(BigInteger.valueOf(needed))
        .longValueExact();
  }
}
