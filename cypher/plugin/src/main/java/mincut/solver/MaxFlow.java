package mincut.solver;

import java.util.Arrays;

/**
 * Sends flow from vertices with an excess to vertices with a deficit, by Dinic's algorithm.
 *
 * <p>A search stops once it has seen enough deficits, and nothing is cleared between searches. So a
 * flow that ends nearby costs little, however large the graph is.
 */
final class MaxFlow {
  private static final int NO_ARC = -1;

  /** Each vertex's excess, or if negative its deficit. The caller sets these. */
  final long[] balance;

  /** Flow passes only between vertices of the same part. At first all are in part 0. */
  final int[] part;

  private final ResidualGraph graph;
  private final Budget budget;

  // The last search. A vertex's distance and current arc count only if that search reached it.
  private final long[] reachedIn;
  private final int[] distance;
  private final int[] currentArc;
  private final int[] queue;
  private final int[] path;
  private long search;
  private int reachedCount;

  // What undo() needs.
  private final long[] capacity;
  private final boolean[] isChanged;
  private final int[] changedArcs;
  private int changedCount;

  MaxFlow(ResidualGraph graph, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    balance = new long[graph.vertexCount];
    part = new int[graph.vertexCount];
    reachedIn = new long[graph.vertexCount];
    distance = new int[graph.vertexCount];
    currentArc = new int[graph.vertexCount];
    queue = new int[graph.vertexCount];
    path = new int[graph.vertexCount];
    capacity = graph.residual.clone();
    isChanged = new boolean[capacity.length];
    changedArcs = new int[capacity.length];
  }

  /**
   * Sends as much as possible of the excess of these vertices, and returns whether all of it went.
   * If not, {@link #reached} is their side of a minimum cut. No other vertex of their part may have
   * an excess.
   */
  boolean push(int... vertices) {
    while (true) {
      search++;
      reachedCount = 0;
      long excess = 0;
      for (int vertex : vertices) {
        if (balance[vertex] > 0) {
          excess = Math.min(excess + balance[vertex], Edges.UNLIMITED);
          reach(vertex, 0);
        }
      }
      budget.spend(vertices.length);
      int startCount = reachedCount;
      if (excess == 0 || !findDeficits(excess)) {
        return excess == 0;
      }
      for (int start = 0; start < startCount; start++) {
        sendBlockingFlow(queue[start]);
      }
    }
  }

  /** Returns the vertices that the last search reached. */
  int[] reached() {
    return Arrays.copyOf(queue, reachedCount);
  }

  boolean isReached(int vertex) {
    return reachedIn[vertex] == search;
  }

  /** Takes back all flow, which restores the residual capacities and the balances. */
  void undo() {
    for (int place = 0; place < changedCount; place++) {
      int arc = changedArcs[place];
      send(arc, graph.residual[arc] - capacity[arc]);
      isChanged[arc] = false;
    }
    changedCount = 0;
  }

  /** Labels vertices breadth first with their distances, and returns whether any has a deficit. */
  private boolean findDeficits(long excess) {
    long found = 0;
    for (int next = 0; next < reachedCount && found < excess; next++) {
      int vertex = queue[next];
      int arc = graph.first[vertex];
      for (; arc < graph.first[vertex + 1] && found < excess; arc++) {
        int head = graph.head[arc];
        if (graph.residual[arc] > 0 && !isReached(head) && part[head] == part[vertex]) {
          long deficit = -balance[head];
          found += Math.min(deficit, graph.residual[arc]);
          // No flow needs to pass a vertex that can take all of it.
          if (deficit < excess) {
            reach(head, distance[vertex] + 1);
          }
        }
      }
      budget.spend(1 + arc - graph.first[vertex]);
    }
    return found > 0;
  }

  private void reach(int vertex, int steps) {
    reachedIn[vertex] = search;
    distance[vertex] = steps;
    currentArc[vertex] = graph.first[vertex];
    queue[reachedCount++] = vertex;
  }

  /** Passes the excess on depth first. What a vertex can neither keep nor pass on goes back. */
  private void sendBlockingFlow(int start) {
    int vertex = start;
    int depth = 0;
    while (true) {
      int arc = balance[vertex] > 0 && isReached(vertex) ? admissibleArc(vertex) : NO_ARC;
      if (arc != NO_ARC) {
        path[depth++] = arc;
        if (!isChanged[arc]) {
          isChanged[arc] = true;
          changedArcs[changedCount++] = arc;
        }
        send(arc, Math.min(balance[vertex], graph.residual[arc]));
        vertex = graph.head[arc];
      } else if (depth > 0) {
        int back = graph.reverse[path[--depth]];
        if (balance[vertex] > 0) {
          send(back, balance[vertex]);
          currentArc[graph.head[back]]++;
        }
        vertex = graph.head[back];
      } else {
        return;
      }
    }
  }

  /** Returns the vertex's next arc that leads one step further out, or to an unlabelled deficit. */
  private int admissibleArc(int vertex) {
    int arc = currentArc[vertex];
    int end = graph.first[vertex + 1];
    for (; arc < end; arc++) {
      int head = graph.head[arc];
      if (graph.residual[arc] > 0
          && part[head] == part[vertex]
          && (isReached(head) ? distance[head] == distance[vertex] + 1 : balance[head] < 0)) {
        break;
      }
    }
    budget.spend(1 + arc - currentArc[vertex]);
    currentArc[vertex] = arc;
    return arc < end ? arc : NO_ARC;
  }

  private void send(int arc, long amount) {
    int back = graph.reverse[arc];
    graph.residual[arc] -= amount;
    graph.residual[back] += amount;
    balance[graph.head[back]] -= amount;
    balance[graph.head[arc]] += amount;
  }
}
