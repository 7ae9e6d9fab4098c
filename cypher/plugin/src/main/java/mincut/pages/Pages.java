package mincut.pages;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** The pages of one generation, for one call. They never change, but a later sync deletes them. */
public final class Pages {
  private static final Label LABEL = Label.label("MincutPage");
  private static final int ENTRIES_IN_A_PAGE = 256;

  public final TransactionMemory memory;
  private final Transaction transaction;
  private final String index;
  private final String prefix;
  private final Map<String, Page> opened = new HashMap<>();

  public Pages(Transaction transaction, TransactionMemory memory, String index, long generation) {
    this.transaction = transaction;
    this.memory = memory;
    this.index = index;
    this.prefix = index + "/" + generation + "/";
  }

  /** Returns the place of a rank, a label or a piece within its page. */
  public static int place(long entry) {
    return (int) (entry % ENTRIES_IN_A_PAGE);
  }

  /** Returns the page of this folder that holds a rank, a label or a piece. */
  public Page holding(String folder, long entry) {
    return get(folder + entry / ENTRIES_IN_A_PAGE);
  }

  /** Returns a page that must exist. */
  public Page get(String id) {
    Page page = find(id);
    if (page == null) {
      throw damaged();
    }
    return page;
  }

  /** Returns a page, or null if there is none. */
  public Page find(String id) {
    return opened.computeIfAbsent(id, this::open);
  }

  /** Returns the parts of a list that is cut into the pages {@code folder}0, 1 and so on. */
  public List<Page> parts(String folder) {
    List<Page> parts = new ArrayList<>();
    long count = get(folder + 0).integer("parts");
    for (long part = 0; part < count; part++) {
      parts.add(get(folder + part));
    }
    return parts;
  }

  /** Returns all parts of the one bucket of each size that covers the rank. */
  public List<Page> buckets(String folder, long[] sizes, long rank) {
    List<Page> parts = new ArrayList<>();
    for (long size : sizes) {
      parts.addAll(parts(folder + size + "/" + rank / size + "/"));
    }
    return parts;
  }

  /** Returns the key of the node at this rank. */
  public Object key(long rank) {
    return holding("ranks/", rank).key(place(rank));
  }

  /** Returns the connectivity of the node at this rank, in units; -1 for a source. */
  public long units(long rank) {
    return holding("ranks/", rank).integers("units")[place(rank)];
  }

  /** Returns a value that follows from these pages, from the transaction's cache if it is there. */
  @SuppressWarnings("unchecked")
  public <T> T cached(String name, Supplier<T> decode, ToLongFunction<T> sizeInBytes) {
    String key = prefix + name;
    T value = (T) memory.get(key);
    if (value == null) {
      value = decode.get();
      memory.put(key, value, sizeInBytes.applyAsLong(value));
    }
    return value;
  }

  public StaleIndexException damaged() {
    return StaleIndexException.damaged(index);
  }

  Node node(String id) {
    return transaction.findNode(LABEL, "id", prefix + id);
  }

  private Page open(String id) {
    String exists = prefix + "@" + id;
    if (memory.get(exists) != null) {
      return new Page(this, id, null);
    }
    Node node = node(id);
    if (node == null) {
      return null;
    }
    memory.put(exists, true, 0);
    return new Page(this, id, node);
  }
}
