package mincut.solver;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Every node's maximum flow from the sources.
 *
 * <p>Vertices are taken by falling upper bound. One whose bound can flow to it from the sources and
 * the finished vertices is finished too: those have at least as much, so no smaller cut holds any
 * of them. If less can flow, the search has found a cut that lowers the bound of all inside it.
 */
public final class Connectivities {
  /** Ties go by a random number, since finishing a chain in its own order takes quadratic time. */
  private record Waiting(long bound, int tie, int vertex) implements Comparable<Waiting> {
    @Override
    public int compareTo(Waiting other) {
      return bound == other.bound ? Integer.compare(tie, other.tie) : bound > other.bound ? -1 : 1;
    }
  }

  private Connectivities() {}

  /**
   * Returns each node's connectivity. The value for a source means nothing.
   *
   * @param limits the most that passes through each node, or that a source supplies
   * @param bounds an upper bound on each node's connectivity
   */
  public static long[] of(
      Edges links, boolean[] isSource, long[] limits, long[] bounds, Budget budget) {
    int superSource = links.vertexCount;
    long[] limitsOfOthers = new long[superSource];
    Arrays.setAll(limitsOfOthers, node -> isSource[node] ? Edges.NO_LIMIT : limits[node]);
    Edges edges = withSuperSource(links, isSource, limits).withLimits(limitsOfOthers);

    // The second halves of split nodes need no answer, and so keep the bound 0.
    long[] values = new long[edges.vertexCount];
    for (int node = 0; node < superSource; node++) {
      values[node] = isSource[node] ? Edges.UNLIMITED : bounds[node];
    }
    if (edges.isUndirected()) {
      Reduction reduction = new Reduction(edges, superSource, budget);
      tighten(values, reduction.graph(), superSource, budget);
      reduction.complete(values);
    } else {
      tighten(values, new ResidualGraph(edges.transposed()), superSource, budget);
    }
    return Arrays.copyOf(values, superSource);
  }

  /** Adds a vertex that replaces the unlimited sources, and feeds the others up to their limits. */
  private static Edges withSuperSource(Edges links, boolean[] isSource, long[] limits) {
    int superSource = links.vertexCount;
    Edges edges = new Edges(superSource + 1, links.count + superSource);
    int[] vertexOf = new int[superSource];
    for (int node = 0; node < superSource; node++) {
      vertexOf[node] = isSource[node] && limits[node] == Edges.NO_LIMIT ? superSource : node;
      if (isSource[node]) {
        edges.add(superSource, vertexOf[node], limits[node], limits[node]);
      }
    }
    for (int link = 0; link < links.count; link++) {
      int a = vertexOf[links.a[link]];
      edges.add(a, vertexOf[links.b[link]], links.forward[link], links.backward[link]);
    }
    return edges;
  }

  /** Lowers each bound to the vertex's maximum flow to the sink, in the transposed graph. */
  private static void tighten(long[] bounds, ResidualGraph graph, int sink, Budget budget) {
    PriorityQueue<Waiting> waiting = new PriorityQueue<>();
    SplittableRandom ties = new SplittableRandom(0);
    for (int vertex = 0; vertex < graph.vertexCount; vertex++) {
      bounds[vertex] = Math.min(bounds[vertex], graph.capacityOutOf(vertex));
      if (bounds[vertex] > 0) {
        waiting.add(new Waiting(bounds[vertex], ties.nextInt(), vertex));
      }
    }
    MaxFlow flow = new MaxFlow(graph, budget);
    flow.balance[sink] = -Edges.UNLIMITED;
    bounds[sink] = Edges.UNLIMITED;
    while (!waiting.isEmpty()) {
      Waiting next = waiting.remove();
      if (next.bound == bounds[next.vertex] && carriesBound(next.vertex, bounds, flow)) {
        flow.balance[next.vertex] = -Edges.UNLIMITED;
      } else {
        waiting.add(new Waiting(bounds[next.vertex], next.tie, next.vertex));
      }
    }
  }

  /**
   * Returns whether all of the vertex's bound can flow. If not, it lowers the bounds in the cut.
   */
  private static boolean carriesBound(int vertex, long[] bounds, MaxFlow flow) {
    flow.balance[vertex] = bounds[vertex];
    boolean hasArrived = flow.push(vertex);
    if (!hasArrived) {
      long cut = bounds[vertex] - flow.balance[vertex];
      for (int inside : flow.reached()) {
        bounds[inside] = Math.min(bounds[inside], cut);
      }
    }
    flow.undo();
    flow.balance[vertex] = 0;
    return hasArrived;
  }
}
