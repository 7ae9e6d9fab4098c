package mincut.index;

import java.time.ZonedDateTime;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import mincut.pages.RefusalException;
import mincut.pages.StaleIndexException;
import mincut.pages.TransactionMemory;
import mincut.pages.Values;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.memory.ProcedureMemory;

/** The index nodes, which say what generation is live. */
public final class Catalog {
  private static final Label LABEL = Label.label("MincutIndex");
  private static final long NEWEST_FORMAT = 2;

  /** A row of {@code mincut.indexes}. */
  public record IndexRow(String name, Long nodes, Long links, ZonedDateTime syncedAt) {}

  record Pointer(Node indexNode, long generation, long slot) {}

  private Catalog() {}

  /** Runs the query on the live generation, and again if a sync replaced that one meanwhile. */
  public static <T> T read(
      Transaction transaction, ProcedureMemory ofTheCall, String name, Function<Index, T> query) {
    Pointer pointer = pointer(transaction, name);
    TransactionMemory memory = TransactionMemory.of(pointer.indexNode, ofTheCall);
    while (true) {
      try {
        return query.apply(new Index(transaction, memory, name, pointer));
      } catch (StaleIndexException
          | NotFoundException
          | IndexOutOfBoundsException
          | ArithmeticException fault) {
        Pointer now = pointer(transaction, name);
        if (now.equals(pointer)) {
          // The others come of a page that was deleted, or whose numbers do not fit together.
          throw fault instanceof StaleIndexException ? fault : StaleIndexException.damaged(name);
        }
        pointer = now;
      }
    }
  }

  /** Returns the indexes that have a live generation, by name. */
  public static Stream<IndexRow> indexes(Transaction transaction) {
    return transaction.findNodes(LABEL).stream()
        .map(Node::getAllProperties)
        .filter(index -> index.containsKey("live"))
        .map(Catalog::row)
        .sorted(Comparator.comparing(IndexRow::name));
  }

  private static IndexRow row(Map<String, Object> index) {
    String name = String.valueOf(index.get("name"));
    Long nodes = Values.integer(index.get("nodes"));
    Long links = Values.integer(index.get("links"));
    if (nodes != null && links != null && index.get("syncedAt") instanceof ZonedDateTime syncedAt) {
      return new IndexRow(name, nodes, links, syncedAt);
    }
    throw new StaleIndexException(name, "is damaged");
  }

  private static Pointer pointer(Transaction transaction, String name) {
    Node index = name == null ? null : transaction.findNode(LABEL, "name", name);
    Object live = index == null ? null : index.getProperty("live", null);
    if (live == null) {
      throw new StaleIndexException(name, "does not exist", " to make it, or check its name");
    }
    Long format = Values.integer(index.getProperty("format", null));
    if (format != null && format > NEWEST_FORMAT) {
      throw new RefusalException(name, "has a newer format; upgrade the plugin");
    }
    long[] pointer = Values.integers(live);
    if (format == null || pointer == null || pointer.length != 2) {
      throw StaleIndexException.damaged(name);
    }
    return new Pointer(index, pointer[0], pointer[1]);
  }
}
