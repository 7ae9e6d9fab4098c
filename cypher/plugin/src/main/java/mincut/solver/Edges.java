package mincut.solver;

import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * A graph as a list of edges. Edge i carries forward[i] from a[i] to b[i], and backward[i] back.
 */
public final class Edges {
  /** More than any flow, and yet two such amounts add up without overflow. */
  public static final long UNLIMITED = Long.MAX_VALUE / 2;

  /** The limit of a node that has none. */
  public static final long NO_LIMIT = -1;

  final int vertexCount;
  final int[] a;
  final int[] b;
  final long[] forward;
  final long[] backward;
  int count;

  /** Makes a graph without edges, and with room for this many. */
  public Edges(int vertexCount, int room) {
    this.vertexCount = vertexCount;
    a = new int[room];
    b = new int[room];
    forward = new long[room];
    backward = new long[room];
  }

  /** Adds an edge, unless it is a loop or carries nothing. */
  public void add(int from, int to, long along, long against) {
    if (from != to && (along > 0 || against > 0)) {
      a[count] = from;
      b[count] = to;
      forward[count] = along;
      backward[count++] = against;
    }
  }

  boolean isUndirected() {
    return Arrays.equals(forward, 0, count, backward, 0, count);
  }

  /** Returns the graph with the direction of every edge reversed. */
  Edges transposed() {
    Edges result = new Edges(vertexCount, count);
    for (int edge = 0; edge < count; edge++) {
      result.add(b[edge], a[edge], forward[edge], backward[edge]);
    }
    return result;
  }

  /** Returns the graph with each capacity replaced by {@code change} of it. */
  Edges withCapacities(LongUnaryOperator change) {
    Edges result = new Edges(vertexCount, count);
    for (int edge = 0; edge < count; edge++) {
      result.add(
          a[edge], b[edge], change.applyAsLong(forward[edge]), change.applyAsLong(backward[edge]));
    }
    return result;
  }

  /**
   * Returns the graph with each limited vertex split in two, and an edge of its limit between them.
   *
   * <p>Flow arrives at the half that keeps the vertex's number, and leaves from a new one. So a
   * limit binds what passes through a vertex, and not what the vertex itself gets.
   */
  Edges withLimits(long[] limits) {
    int limited = (int) Arrays.stream(limits).filter(limit -> limit != NO_LIMIT).count();
    if (limited == 0) {
      return this;
    }
    Edges result = new Edges(vertexCount + limited, 2 * count + limited);
    int[] exit = new int[vertexCount];
    Arrays.setAll(exit, vertex -> vertex);
    int nextExit = vertexCount;
    for (int vertex = 0; vertex < limits.length; vertex++) {
      if (limits[vertex] != NO_LIMIT) {
        exit[vertex] = nextExit++;
        result.add(vertex, exit[vertex], limits[vertex], 0);
      }
    }
    for (int edge = 0; edge < count; edge++) {
      result.add(exit[a[edge]], b[edge], forward[edge], 0);
      result.add(exit[b[edge]], a[edge], backward[edge], 0);
    }
    return result;
  }
}
