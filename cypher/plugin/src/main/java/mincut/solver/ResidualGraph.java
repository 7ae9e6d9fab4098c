package mincut.solver;

import java.util.Arrays;

/** Each edge as two opposite arcs. Those that leave vertex v are first[v] up to first[v + 1]. */
final class ResidualGraph {
  final int vertexCount;
  final int[] first;
  final int[] head;
  final int[] reverse;
  final long[] residual;

  ResidualGraph(Edges edges) {
    vertexCount = edges.vertexCount;
    first = new int[vertexCount + 1];
    head = new int[2 * edges.count];
    reverse = new int[head.length];
    residual = new long[head.length];
    for (int edge = 0; edge < edges.count; edge++) {
      first[edges.a[edge] + 1]++;
      first[edges.b[edge] + 1]++;
    }
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      first[vertex + 1] += first[vertex];
    }
    int[] free = Arrays.copyOf(first, vertexCount);
    for (int edge = 0; edge < edges.count; edge++) {
      int along = free[edges.a[edge]]++;
      int against = free[edges.b[edge]]++;
      head[along] = edges.b[edge];
      head[against] = edges.a[edge];
      reverse[along] = against;
      reverse[against] = along;
      residual[along] = edges.forward[edge];
      residual[against] = edges.backward[edge];
    }
  }

  /** Returns the residual capacity of all arcs that leave the vertex. */
  long capacityOutOf(int vertex) {
    long total = 0;
    for (int arc = first[vertex]; arc < first[vertex + 1]; arc++) {
      total = Math.min(total + residual[arc], Edges.UNLIMITED);
    }
    return total;
  }
}
