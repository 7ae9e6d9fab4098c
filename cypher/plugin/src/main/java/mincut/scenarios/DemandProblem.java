package mincut.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import mincut.index.Index;
import mincut.scenarios.Solver.Shortfall;
import mincut.solver.Allocation;
import mincut.solver.Budget;
import mincut.solver.Edges;

/** The demands, supplies and capacities of the stored network, in the finer of their units. */
final class DemandProblem {
  // Equal fractions may differ as floats.
  private static final double LEAST_LOSS_OF_SHARE = 1e-14;

  /** The units that are served in all, and each node's share of its demand. */
  private record Served(long total, double[] shares) {}

  private final NetworkPages network;
  private final Index index;
  private final Budget budget;
  private final int demandDecimals;
  private final int decimals;

  DemandProblem(NetworkPages network, Budget budget) {
    this.network = network;
    this.budget = budget;
    index = network.index();
    demandDecimals = (int) network.head().integer("demandDecimals");
    decimals = Math.max(demandDecimals, index.decimals);
  }

  List<Shortfall> shortfalls(Failures failures) {
    double[] before = servedWithNothingOut().shares;
    double[] after = served(failures).shares;
    long[] demands = network.ofNodes("demand");
    List<Shortfall> shortfalls = new ArrayList<>();
    for (int node = 0; node < demands.length; node++) {
      if (demands[node] > 0 && after[node] < before[node] - LEAST_LOSS_OF_SHARE) {
        Number demand = Index.amount(fromUnitsOf(demandDecimals, demands[node]), decimals);
        double whole = demand.doubleValue();
        Object key = index.pages.key(node);
        shortfalls.add(new Shortfall(key, demand, before[node] * whole, after[node] * whole));
      }
    }
    return shortfalls;
  }

  Number unserved(Failures failures) {
    return Index.amount(servedWithNothingOut().total - served(failures).total, decimals);
  }

  private Served servedWithNothingOut() {
    return index.pages.cached(
        "served", () -> served(Failures.NONE), it -> (long) Double.BYTES * it.shares.length);
  }

  private Served served(Failures failures) {
    Scenario scenario = new Scenario(network, failures);
    long[] demands = converted(network.ofNodes("demand"), demandDecimals);
    long[] supplies = converted(network.ofNodes("supply"), demandDecimals);
    long[] limits = converted(network.limits(), index.decimals);
    boolean[] isSource = network.isSource();
    boolean countsLimits = !network.head().isTrue("nodeDisjoint");
    for (int node = 0; node < demands.length; node++) {
      // A source's limit binds its supply, and not what passes through it.
      if (isSource[node]) {
        supplies[node] = Math.min(supplies[node], limits[node]);
      }
      if (isSource[node] || !countsLimits || limits[node] == Edges.UNLIMITED) {
        limits[node] = Edges.NO_LIMIT;
      }
      if (scenario.hasFailed(node)) {
        supplies[node] = 0;
      }
    }
    LongUnaryOperator capacity =
        network.head().isTrue("hasCapacities")
            ? units -> fromUnitsOf(index.decimals, units)
            : units -> units > 0 ? Edges.UNLIMITED : 0;
    Allocation allocation =
        new Allocation(scenario.workingLinks(capacity, 0), limits, demands, supplies, budget);
    double[] shares = IntStream.range(0, demands.length).mapToDouble(allocation::share).toArray();
    return new Served(allocation.totalServed(), shares);
  }

  private long[] converted(long[] units, int ownDecimals) {
    return Arrays.stream(units).map(it -> fromUnitsOf(ownDecimals, it)).toArray();
  }

  /** Returns the amount in this problem's units. One that is negative or too large is unlimited. */
  private long fromUnitsOf(int ownDecimals, long units) {
    long amount = units < 0 ? Edges.UNLIMITED : units;
    for (int digit = ownDecimals; digit < decimals; digit++) {
      amount = amount > Edges.UNLIMITED / 10 ? Edges.UNLIMITED : amount * 10;
    }
    return amount;
  }
}
