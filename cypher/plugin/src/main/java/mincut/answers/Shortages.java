package mincut.answers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import mincut.answers.Rows.ShortageRow;
import mincut.index.ElementLabel;
import mincut.index.Elements;
import mincut.index.Index;
import mincut.pages.Page;
import mincut.pages.Pages;
import mincut.scenarios.Failures;
import mincut.scenarios.Solver;
import mincut.scenarios.Solver.Shortfall;

/**
 * Who is served less of their demand. A stored answer is looked up, and any other is solved for.
 */
public final class Shortages {
  private final Index index;
  private final Solver solver;
  private final Directory stored;

  public Shortages(Index index, Solver solver) {
    this.index = index;
    this.solver = solver;
    stored = Directory.find(index, "shortages");
    if (stored == null) {
      throw index.refusal("has no demand; sync it with --demand");
    }
  }

  /** Returns who gets less when an element or a list of them fails, with a failed node at 0. */
  public Stream<ShortageRow> shortage(Object failed) {
    Failures failures = Failures.of(index, failed);
    if (failures.isEmpty()) {
      return Stream.empty();
    }
    ElementLabel only = failures.only();
    boolean isStored = only != null && !stored.head().has("totalsOnly");
    return rows(isStored ? shortfalls(stored.of(only)) : solver.shortfalls(failures));
  }

  public Stream<ShortageRow> groupShortage(String property, Object value) {
    Directory.Entry entry = stored.ofGroup(property, value);
    if (stored.head().has("totalsOnly")) {
      throw index.refusal(
          "has only the totals of its shortages, as "
              + stored.head().text("totalsOnly")
              + "; hand the group's elements to mincut.shortage");
    }
    return rows(shortfalls(entry));
  }

  /** Returns how much less is served in all when an element or a list of them fails. */
  public Number unserved(Object failed) {
    Failures failures = Failures.of(index, failed);
    if (failures.isEmpty()) {
      return amount(0);
    }
    ElementLabel only = failures.only();
    return only == null ? solver.unserved(failures) : amount(stored.of(only).integer("unserved"));
  }

  private List<Shortfall> shortfalls(Directory.Entry entry) {
    List<Shortfall> shortfalls = new ArrayList<>();
    for (Piece piece : stored.pieces(entry)) {
      for (long position = piece.first(); position <= piece.last(); position++) {
        Page page = index.pages.holding("shortages/consumers/", position);
        int place = Pages.place(position);
        Number demand = amount(page.integers("demand")[place]);
        double after = piece.shareAfter() * demand.doubleValue();
        shortfalls.add(new Shortfall(page.key(place), demand, page.floats("before")[place], after));
      }
    }
    return shortfalls;
  }

  private Number amount(long units) {
    return Index.amount(units, (int) stored.head().integer("decimals"));
  }

  private Stream<ShortageRow> rows(List<Shortfall> shortfalls) {
    Elements elements = new Elements(index);
    return shortfalls.stream()
        .map(it -> new ShortageRow(elements.node(it.key()), it.demand(), it.before(), it.after()));
  }
}
