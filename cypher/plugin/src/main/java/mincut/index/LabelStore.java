package mincut.index;

import java.util.Arrays;
import mincut.pages.Page;
import mincut.pages.Pages;
import mincut.pages.Values;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;

/** Where an element's label is: the one step in which the two formats differ. */
sealed interface LabelStore {
  /** Returns the element's label of this generation, or null. It may be a copy of another's. */
  ElementLabel find(Entity element);

  /** Format 1: the label is a property, and begins with its generation. */
  record OnElements(String slot, Pages pages, long generation) implements LabelStore {
    @Override
    public ElementLabel find(Entity element) {
      // Neo4j is slow to decode a long list, and the links with the longest are asked for most.
      String name = "label " + element.getElementId();
      long[] values = pages.cached(name, () -> read(element), it -> (long) Long.BYTES * it.length);
      if (values.length < 4 || values[0] != generation) {
        return null;
      }
      return element instanceof Node ? new NodeLabel(values) : new LinkLabel(values, null);
    }

    private long[] read(Entity element) {
      long[] values = Values.integers(element.getProperty(slot, null));
      return values == null ? new long[0] : values;
    }
  }

  /** Format 2: the property is a number, and the label begins with its kind. */
  record InPages(String property, Pages pages, long numbers) implements LabelStore {
    @Override
    public ElementLabel find(Entity element) {
      Long number = number(element);
      return number == null ? null : label(number);
    }

    Long number(Entity element) {
      Long number = Values.integer(element.getProperty(property, null));
      return number != null && 0 <= number && number < numbers ? number : null;
    }

    ElementLabel label(long number) {
      Page page = pages.holding("labels/", number);
      int place = Pages.place(number);
      long[] bounds = page.integers("bounds");
      long[] values =
          Arrays.copyOfRange(page.integers("values"), (int) bounds[place], (int) bounds[place + 1]);
      return switch (values.length == 0 ? -1 : (int) values[0]) {
        case 0 -> new NodeLabel(values);
        // A link has the head 3 in an index that stores no degradations.
        case 1, 3 -> new LinkLabel(values, page.integers("links")[place]);
        case 2 -> new SharedLabel(page.integers("links")[place]);
        default -> null;
      };
    }

    /** Returns the elementId that had this number at the sync. Only --links stores it. */
    String id(long number) {
      return pages.holding("labels/", number).texts("ids")[Pages.place(number)];
    }
  }
}
