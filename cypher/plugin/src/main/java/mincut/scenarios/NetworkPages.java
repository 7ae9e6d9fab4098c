package mincut.scenarios;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mincut.index.Index;
import mincut.pages.Page;
import mincut.solver.Edges;

/** The network as the sync read it. Nodes go by rank. Its arrays are cached, so none may change. */
record NetworkPages(Index index, Page head) {
  private static final long VERSION = 1;

  static NetworkPages of(Index index) {
    Page head = index.pages.find("network/about");
    if (head == null) {
      throw index.stale("has no stored network, as an older version synced it last");
    }
    if (head.integer("version") > VERSION) {
      throw index.refusal("has a stored network of a newer format; upgrade the plugin");
    }
    return new NetworkPages(index, head);
  }

  int nodeCount() {
    return Math.toIntExact(index.nodeCount);
  }

  int linkCount() {
    return Math.toIntExact(head.integer("links"));
  }

  boolean has(String array) {
    return List.of(head.texts("arrays")).contains(array);
  }

  /** Returns an array with a value for each link. */
  long[] ofLinks(String array) {
    return withLength(array(array), linkCount());
  }

  /** Returns an array with a value for each node. */
  long[] ofNodes(String array) {
    return withLength(array(array), nodeCount());
  }

  /** Returns each link's units from b to a. */
  long[] backward() {
    return ofLinks(head.isTrue("directed") ? "backward" : "forward");
  }

  boolean[] isSource() {
    boolean[] isSource = new boolean[nodeCount()];
    for (long rank : array("sources")) {
      isSource[Math.toIntExact(rank)] = true;
    }
    return isSource;
  }

  /** Returns each node's stored connectivity in units, which is -1 for a source. */
  long[] connectivities() {
    return ofNodes("connectivity");
  }

  /** Returns each node's limit in units, or {@link Edges#NO_LIMIT}. */
  long[] limits() {
    if (has("limits")) {
      return ofNodes("limits");
    }
    long[] none = new long[nodeCount()];
    Arrays.fill(none, Edges.NO_LIMIT);
    return none;
  }

  long[] array(String name) {
    return index.pages.cached("network/" + name, () -> decode(name), NetworkPages::bytes);
  }

  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Page part : index.pages.parts("network/" + name + "/")) {
      texts.addAll(Arrays.asList(part.texts("texts")));
    }
    return texts;
  }

  /** Unpacks an array from its parts, which hold signed little-endian integers of one width. */
  private long[] decode(String name) {
    List<Page> parts = index.pages.parts("network/" + name + "/");
    List<byte[]> packed = parts.stream().map(part -> part.bytes("bytes")).toList();
    int width = (int) parts.get(0).integer("width");
    if (!List.of(1, 2, 4, 8).contains(width)
        || packed.stream().anyMatch(bytes -> bytes.length % width != 0)) {
      throw index.pages.damaged();
    }
    long[] values = new long[packed.stream().mapToInt(bytes -> bytes.length / width).sum()];
    int place = 0;
    for (byte[] bytes : packed) {
      ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      while (buffer.hasRemaining()) {
        values[place++] =
            switch (width) {
              case 1 -> buffer.get();
              case 2 -> buffer.getShort();
              case 4 -> buffer.getInt();
              default -> buffer.getLong();
            };
      }
    }
    return values;
  }

  private long[] withLength(long[] values, int length) {
    if (values.length != length) {
      throw index.pages.damaged();
    }
    return values;
  }

  private static long bytes(long[] values) {
    return (long) Long.BYTES * values.length;
  }
}
