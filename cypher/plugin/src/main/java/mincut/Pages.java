package mincut;

import java.util.HashMap;
import java.util.Map;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** The pages of one generation. They never change, but a later sync deletes them. */
final class Pages {
  private static final Label LABEL = Label.label("MincutPage");
  private static final int RANKS_IN_A_PAGE = 256;

  private final Transaction transaction;
  private final String index;
  private final String prefix;
  private final Map<Long, Node> rankPages = new HashMap<>();
  private final Map<Long, Object> keys = new HashMap<>();
  private final Map<Long, long[]> units = new HashMap<>();

  Pages(Transaction transaction, String index, long generation) {
    this.transaction = transaction;
    this.index = index;
    this.prefix = index + "/" + generation + "/";
  }

  Node page(String id) {
    Node page = transaction.findNode(LABEL, "id", prefix + id);
    if (page == null) {
      throw missing();
    }
    return page;
  }

  Object property(Node page, String name) {
    try {
      return page.getProperty(name);
    } catch (NotFoundException deleted) {
      throw missing();
    }
  }

  /** A String or a Long. */
  Object key(long rank) {
    Object column = keys.computeIfAbsent(rank / RANKS_IN_A_PAGE, page -> column(page, "keys"));
    int place = (int) (rank % RANKS_IN_A_PAGE);
    return column instanceof long[] numbers ? numbers[place] : ((String[]) column)[place];
  }

  long units(long rank) {
    long[] column =
        units.computeIfAbsent(rank / RANKS_IN_A_PAGE, page -> (long[]) column(page, "units"));
    return column[(int) (rank % RANKS_IN_A_PAGE)];
  }

  private Object column(long page, String name) {
    return property(rankPages.computeIfAbsent(page, number -> page("ranks/" + number)), name);
  }

  private StaleIndexException missing() {
    return new StaleIndexException(index, "lacks a page");
  }
}
