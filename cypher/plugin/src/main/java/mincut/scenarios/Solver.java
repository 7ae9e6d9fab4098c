package mincut.scenarios;

import java.util.List;
import java.util.function.BiFunction;
import mincut.index.Index;
import mincut.solver.Budget;
import org.neo4j.procedure.TerminationGuard;

/** Answers for any failures and new links from the stored network, in a transaction's limits. */
public record Solver(Index index, TerminationGuard guard) {
  private static final String STEPS_PROPERTY = "mincut.maxSteps";
  private static final long MOST_STEPS = Long.getLong(STEPS_PROPERTY, 2_000_000_000L);
  // The most that the solver's arrays take at one time, with the decoded network.
  private static final long BYTES_FOR_A_VERTEX = 200;
  private static final long BYTES_FOR_AN_EDGE = 160;

  /** The connectivity of the node with this key. For a source it is null before. */
  public record Change(Object key, Number before, Number after) {}

  /** What the node with this key needs, and what it is served. */
  public record Shortfall(Object key, Number demand, double before, double after) {}

  /** Returns the nodes whose connectivity the failures lower, except the failed nodes. */
  public List<Change> losses(Failures failures) {
    return solve(
        0,
        (network, budget) ->
            new ConnectivityProblem(network, List.of()).changes(failures, false, budget));
  }

  /** Returns the nodes whose connectivity changes, with a failed node at 0. */
  public List<Change> changes(Failures failures, List<NewLink> added) {
    return solve(
        added.size(),
        (network, budget) ->
            new ConnectivityProblem(network, added).changes(failures, true, budget));
  }

  /** Returns the nodes that are served less, with a failed node at 0. */
  public List<Shortfall> shortfalls(Failures failures) {
    return solve(0, (network, budget) -> new DemandProblem(network, budget).shortfalls(failures));
  }

  /** Returns how much less is served in all. */
  public Number unserved(Failures failures) {
    return solve(0, (network, budget) -> new DemandProblem(network, budget).unserved(failures));
  }

  /** Runs the work with its memory counted against the transaction's, and with a budget. */
  private <T> T solve(int newLinks, BiFunction<NetworkPages, Budget, T> work) {
    NetworkPages network = NetworkPages.of(index);
    // A limited node becomes two vertices and an edge, and each of its links two edges.
    long copies = network.has("limits") ? 2 : 1;
    long edges = copies * (network.linkCount() + newLinks) + (copies - 1) * network.nodeCount();
    long bytes = BYTES_FOR_A_VERTEX * copies * network.nodeCount() + BYTES_FOR_AN_EDGE * edges;
    Budget budget = new Budget(guard::check, MOST_STEPS);
    try {
      return index.pages.memory.using(bytes, () -> work.apply(network, budget));
    } catch (Budget.ExceededException exceeded) {
      throw index.refusal(
          String.format(
              "needs more than the plugin's limit of %d steps (-D%s) for this question;"
                  + " ask the Python client's Index.outage or Index.shortage",
              MOST_STEPS, STEPS_PROPERTY));
    }
  }
}
