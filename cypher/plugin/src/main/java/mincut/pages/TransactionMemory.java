package mincut.pages;

import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.neo4j.graphdb.Node;
import org.neo4j.kernel.impl.core.NodeEntity;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.memory.MemoryLimitExceededException;
import org.neo4j.memory.MemoryTracker;
import org.neo4j.procedure.memory.ProcedureMemory;
import org.neo4j.procedure.memory.ProcedureMemoryTracker;

/**
 * The memory that the plugin uses in one transaction, counted against that transaction's limit.
 *
 * <p>It caches what has been decoded from pages, so that a query of many calls decodes each page
 * once, and drops the least recently used values when it is full. Nothing outlasts the transaction,
 * so no user sees what another's role has read.
 *
 * <p>This class holds all use of Neo4j's internal API. The public one does not tell a call which
 * transaction it runs in, and counts memory only for the query. Where the internal API is missing,
 * nothing is cached, and the public one counts.
 */
public final class TransactionMemory {
  private static final long MOST_CACHED =
      Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 32);
  private static final long BYTES_OF_AN_ENTRY = 200;
  private static final Map<Object, TransactionMemory> OPEN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Entry(Object value, long bytes) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final LongConsumer allocate;
  private final LongConsumer release;
  private long mostCached;
  private long cached;

  private TransactionMemory(LongConsumer allocate, LongConsumer release, long mostCached) {
    this.allocate = allocate;
    this.release = release;
    this.mostCached = mostCached;
  }

  /** Returns the memory of the transaction that found this node. */
  public static TransactionMemory of(Node node, ProcedureMemory ofTheCall) {
    try {
      if (node instanceof NodeEntity entity) {
        InternalTransaction transaction = entity.getTransaction();
        return OPEN.computeIfAbsent(transaction, unused -> open(transaction));
      }
    } catch (LinkageError changedInThisRelease) {
      // Every answer is the same without a cache.
    }
    ProcedureMemoryTracker tracker = ofTheCall.newTracker();
    return new TransactionMemory(tracker::allocateHeap, tracker::releaseHeap, 0);
  }

  private static TransactionMemory open(InternalTransaction transaction) {
    // The transaction resets its tracker when it ends, so the cache need not be released then.
    MemoryTracker tracker = transaction.kernelTransaction().memoryTracker();
    transaction.registerCloseableResource(() -> OPEN.remove(transaction));
    return new TransactionMemory(tracker::allocateHeap, tracker::releaseHeap, MOST_CACHED);
  }

  /** Returns the result of work that takes this many bytes. The cache gives way to it. */
  public <T> T using(long bytes, Supplier<T> work) {
    try {
      allocate.accept(bytes);
    } catch (MemoryLimitExceededException full) {
      shrinkTo(0);
      allocate.accept(bytes);
    }
    try {
      return work.get();
    } finally {
      release.accept(bytes);
    }
  }

  /** Returns the value that is cached under this key, or null. */
  Object get(String key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.value;
  }

  /** Caches a value of about this size under a key that has none, if there is room. */
  void put(String key, Object value, long size) {
    Entry entry = new Entry(value, size + BYTES_OF_AN_ENTRY);
    if (entry.bytes > mostCached) {
      return;
    }
    shrinkTo(mostCached - entry.bytes);
    try {
      allocate.accept(entry.bytes);
      cached += entry.bytes;
      entries.put(key, entry);
    } catch (MemoryLimitExceededException full) {
      // The query needs the memory more than the cache does.
      mostCached = cached / 4;
      shrinkTo(mostCached);
    }
  }

  private void shrinkTo(long wanted) {
    for (Iterator<Entry> oldest = entries.values().iterator(); cached > wanted; oldest.remove()) {
      long freed = oldest.next().bytes;
      cached -= freed;
      release.accept(freed);
    }
  }
}
