package mincut.pages;

import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.neo4j.graphdb.Node;
import org.neo4j.kernel.impl.core.NodeEntity;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.memory.MemoryLimitExceededException;
import org.neo4j.procedure.memory.ProcedureMemory;
import org.neo4j.procedure.memory.ProcedureMemoryTracker;

/**
 * What one transaction has decoded from pages, so that a query of many calls decodes each once.
 *
 * <p>Nothing outlasts the transaction, so no user sees what another's role has read. The cache
 * counts against the transaction's memory, and drops the least recently used values when full.
 *
 * <p>This class holds all use of Neo4j's internal API, as the public one does not tell a procedure
 * which transaction it runs in. Where that API is missing, nothing is cached.
 */
public final class TransactionCache {
  private static final long MOST_BYTES = Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 32);
  private static final long BYTES_OF_AN_ENTRY = 200;
  private static final Map<Object, TransactionCache> OPEN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Entry(Object value, long bytes) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final ProcedureMemoryTracker tracker;
  private long mostBytes;
  private long bytes;

  private TransactionCache(ProcedureMemoryTracker tracker, long mostBytes) {
    this.tracker = tracker;
    this.mostBytes = mostBytes;
  }

  /** Returns the cache of the transaction that found this node. */
  public static TransactionCache of(Node node, ProcedureMemory memory) {
    try {
      if (node instanceof NodeEntity entity) {
        InternalTransaction transaction = entity.getTransaction();
        return OPEN.computeIfAbsent(transaction, unused -> open(transaction, memory));
      }
    } catch (LinkageError changedInThisRelease) {
      // Every answer is the same without a cache.
    }
    return new TransactionCache(null, 0);
  }

  private static TransactionCache open(InternalTransaction transaction, ProcedureMemory memory) {
    ProcedureMemoryTracker tracker = memory.newTracker();
    transaction.registerCloseableResource(
        () -> {
          OPEN.remove(transaction);
          tracker.close();
        });
    return new TransactionCache(tracker, MOST_BYTES);
  }

  /** Returns the value that is kept under this key, or null. */
  Object get(String key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.value;
  }

  /** Keeps a value of about this size under a key that has none, if there is room. */
  void put(String key, Object value, long size) {
    Entry entry = new Entry(value, size + BYTES_OF_AN_ENTRY);
    if (entry.bytes > mostBytes) {
      return;
    }
    shrinkTo(mostBytes - entry.bytes);
    try {
      tracker.allocateHeap(entry.bytes);
      bytes += entry.bytes;
      entries.put(key, entry);
    } catch (MemoryLimitExceededException full) {
      // The query needs the memory more than the cache does.
      mostBytes = bytes / 4;
      shrinkTo(mostBytes);
    }
  }

  /** Runs an allocation. If the transaction lacks the memory, empties the cache and tries again. */
  public void makeRoomFor(Runnable allocation) {
    try {
      allocation.run();
    } catch (MemoryLimitExceededException full) {
      shrinkTo(0);
      allocation.run();
    }
  }

  private void shrinkTo(long wanted) {
    for (Iterator<Entry> oldest = entries.values().iterator(); bytes > wanted; oldest.remove()) {
      long freed = oldest.next().bytes;
      bytes -= freed;
      tracker.releaseHeap(freed);
    }
  }
}
