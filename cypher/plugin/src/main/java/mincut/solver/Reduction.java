package mincut.solver;

import java.util.ArrayList;
import java.util.List;

/**
 * Bypasses the vertices of an undirected graph that have one or two neighbours.
 *
 * <p>An edge of the weaker capacity joins the two neighbours, which keeps every other vertex's
 * connectivity. The bypassed vertex's own then follows from its neighbours'.
 */
final class Reduction {
  // A round takes time for the whole graph, so it must bypass one in this many vertices to pay.
  private static final int VERTICES_FOR_ONE_BYPASS = 64;

  /** A vertex with the capacities to its neighbours. With one neighbour, x = y and toY is 0. */
  private record Bypass(int vertex, int x, long toX, int y, long toY) {}

  private final List<Bypass> bypasses = new ArrayList<>();
  private final int source;
  private ResidualGraph graph;

  Reduction(Edges edges, int source, Budget budget) {
    this.source = source;
    graph = new ResidualGraph(edges);
    int before;
    do {
      budget.spend(graph.vertexCount + graph.head.length);
      before = bypasses.size();
      graph = new ResidualGraph(bypassSome());
    } while (bypasses.size() - before > graph.vertexCount / VERTICES_FOR_ONE_BYPASS);
  }

  /** Returns the reduced graph, in which the bypassed vertices remain without edges. */
  ResidualGraph graph() {
    return graph;
  }

  /** Fills in the connectivities of the bypassed vertices, given those of the others. */
  void complete(long[] connectivity) {
    for (int place = bypasses.size() - 1; place >= 0; place--) {
      Bypass it = bypasses.get(place);
      long cutWithX = connectivity[it.x] + Math.max(0, it.toY - it.toX);
      long cutWithY = connectivity[it.y] + Math.max(0, it.toX - it.toY);
      connectivity[it.vertex] = Math.min(it.toX + it.toY, Math.min(cutWithX, cutWithY));
    }
  }

  /** Bypasses vertices of which no two are neighbours, and returns the edges that are left. */
  private Edges bypassSome() {
    Edges left = new Edges(graph.vertexCount, graph.head.length / 2);
    boolean[] isBypassed = new boolean[graph.vertexCount];
    for (int vertex = 0; vertex < graph.vertexCount; vertex++) {
      Bypass bypass = vertex == source ? null : bypassOf(vertex);
      if (bypass != null && !isBypassed[bypass.x] && !isBypassed[bypass.y]) {
        isBypassed[vertex] = true;
        bypasses.add(bypass);
        long weaker = Math.min(bypass.toX, bypass.toY);
        left.add(bypass.x, bypass.y, weaker, weaker);
      }
    }
    for (int arc = 0; arc < graph.head.length; arc++) {
      int head = graph.head[arc];
      int tail = graph.head[graph.reverse[arc]];
      if (tail < head && !isBypassed[tail] && !isBypassed[head]) {
        left.add(tail, head, graph.residual[arc], graph.residual[arc]);
      }
    }
    return left;
  }

  /** Returns the vertex's bypass, or null unless it has one or two neighbours. */
  private Bypass bypassOf(int vertex) {
    if (graph.first[vertex] == graph.first[vertex + 1]) {
      return null;
    }
    int x = graph.head[graph.first[vertex]];
    int y = x;
    long toX = 0;
    long toY = 0;
    for (int arc = graph.first[vertex]; arc < graph.first[vertex + 1]; arc++) {
      int head = graph.head[arc];
      if (head == x) {
        toX += graph.residual[arc];
      } else if (y == x || y == head) {
        y = head;
        toY += graph.residual[arc];
      } else {
        return null;
      }
    }
    return new Bypass(vertex, x, toX, y, toY);
  }
}
