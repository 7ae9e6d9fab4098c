package mincut.scenarios;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import mincut.index.Index;
import mincut.index.NodeLabel;

/** A link that a scenario adds between two ranks. Its capacity is null if none was given. */
public record NewLink(int a, int b, BigDecimal capacity) {
  private static final Set<String> KEYS = Set.of("a", "b", "capacity");

  public static NewLink ofOneUnit(Index index, NodeLabel a, NodeLabel b) {
    return new NewLink((int) a.rank(), (int) b.rank(), BigDecimal.valueOf(1, index.decimals));
  }

  /** Reads the argument {@code added}: a map, or a list of them. Nulls count for nothing. */
  public static List<NewLink> listOf(Index index, Object added) {
    List<?> items = added instanceof List<?> list ? list : Collections.singletonList(added);
    List<NewLink> links = new ArrayList<>();
    for (int place = 0; place < items.size(); place++) {
      if (items.get(place) != null) {
        links.add(of(index, items.get(place), "the new link at [" + place + "]"));
      }
    }
    return links;
  }

  private static NewLink of(Index index, Object item, String name) {
    if (!(item instanceof Map<?, ?> map) || !KEYS.containsAll(map.keySet())) {
      throw index.refusal("cannot add " + name + ": write it as {a: node, b: node, capacity: 1}");
    }
    int a = (int) index.node(map.get("a"), "the end a of " + name).rank();
    int b = (int) index.node(map.get("b"), "the end b of " + name).rank();
    Object capacity = map.get("capacity");
    if (capacity == null) {
      return new NewLink(a, b, null);
    }
    if (capacity instanceof Number number
        && Double.isFinite(number.doubleValue())
        && number.doubleValue() >= 0) {
      return new NewLink(a, b, new BigDecimal(number.toString()).stripTrailingZeros());
    }
    throw index.refusal(
        "cannot add " + name + ": its capacity '" + capacity + "' is not a number of at least 0");
  }
}
