package mincut.scenarios;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mincut.index.Index;
import mincut.scenarios.Solver.Change;
import mincut.solver.Budget;
import mincut.solver.Connectivities;
import mincut.solver.Edges;

/** The connectivities of the stored network with new links, in units fine enough for those too. */
final class ConnectivityProblem {
  private final NetworkPages network;
  private final Index index;
  private final List<NewLink> added;
  private final long[] addedUnits;
  private final int decimals;
  // How many of this problem's units make one stored unit.
  private final long scale;

  ConnectivityProblem(NetworkPages network, List<NewLink> added) {
    this.network = network;
    this.added = added;
    index = network.index();
    List<BigDecimal> capacities = added.stream().map(this::capacityOf).toList();
    decimals = capacities.stream().map(BigDecimal::scale).reduce(index.decimals, Math::max);
    requireRoomFor(capacities);
    scale = BigDecimal.ONE.movePointRight(decimals - index.decimals).longValueExact();
    addedUnits =
        capacities.stream().mapToLong(it -> it.movePointRight(decimals).longValueExact()).toArray();
  }

  /** Returns the nodes whose connectivity changes. If failed nodes are listed, they end at 0. */
  List<Change> changes(Failures failures, boolean listsFailedNodes, Budget budget) {
    Scenario scenario = new Scenario(network, failures);
    long[] before = network.connectivities();
    long[] after = solve(scenario, before, budget);
    List<Change> changes = new ArrayList<>();
    for (int node = 0; node < before.length; node++) {
      boolean isListed =
          scenario.hasFailed(node)
              ? listsFailedNodes && before[node] != 0
              : before[node] >= 0 && after[node] != before[node] * scale;
      if (isListed) {
        Number left = Index.amount(scenario.hasFailed(node) ? 0 : after[node], decimals);
        changes.add(new Change(index.pages.key(node), index.amount(before[node]), left));
      }
    }
    return changes;
  }

  private long[] solve(Scenario scenario, long[] before, Budget budget) {
    Edges links = scenario.workingLinks(units -> units * scale, added.size());
    String orientation = network.head().text("orientation");
    for (int place = 0; place < added.size(); place++) {
      NewLink link = added.get(place);
      if (!scenario.hasFailed(link.a()) && !scenario.hasFailed(link.b())) {
        long along = orientation.equals("reverse") ? 0 : addedUnits[place];
        links.add(link.a(), link.b(), along, orientation.equals("natural") ? 0 : addedUnits[place]);
      }
    }
    long[] limits =
        Arrays.stream(network.limits()).map(it -> it < 0 ? Edges.NO_LIMIT : it * scale).toArray();
    long mostGained = Arrays.stream(addedUnits).sum();
    long[] bounds = Arrays.stream(before).map(units -> units * scale + mostGained).toArray();
    return Connectivities.of(links, network.isSource(), limits, bounds, budget);
  }

  private BigDecimal capacityOf(NewLink link) {
    if (network.head().isTrue("nodeDisjoint")) {
      return BigDecimal.valueOf(link.capacity() == null ? 1 : link.capacity().signum());
    }
    if (link.capacity() == null && network.head().isTrue("hasCapacities")) {
      throw index.refusal("needs a capacity for each new link, as its other links have one");
    }
    return link.capacity() == null ? BigDecimal.ONE : link.capacity();
  }

  /** Refuses new capacities with which the total of all units would overflow. */
  private void requireRoomFor(List<BigDecimal> capacities) {
    if (capacities.isEmpty()) {
      return;
    }
    long[] forward = network.ofLinks("forward");
    long[] backward = network.backward();
    long units = Arrays.stream(network.limits()).filter(limit -> limit > 0).sum();
    for (int link = 0; link < forward.length; link++) {
      units += Math.max(forward[link], backward[link]);
    }
    BigDecimal stored = BigDecimal.valueOf(Math.max(units, 1), index.decimals);
    BigDecimal total = capacities.stream().reduce(stored, BigDecimal::add);
    if (total.compareTo(BigDecimal.valueOf(Edges.UNLIMITED, decimals)) > 0) {
      throw index.refusal(
          "cannot add a capacity that is so large or so fine: all must total less than 2^62 units");
    }
  }
}
