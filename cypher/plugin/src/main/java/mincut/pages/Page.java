package mincut.pages;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.neo4j.graphdb.Node;

/** One page. A property that is missing or has another type than was asked for is an error. */
public final class Page {
  private static final Object ABSENT = new Object();

  private final Pages pages;
  private final String id;
  private final Map<String, Object> values = new HashMap<>();
  private Node node;

  /** The node may be null, and is then looked up if the cache lacks a property. */
  Page(Pages pages, String id, Node node) {
    this.pages = pages;
    this.id = id;
    this.node = node;
  }

  public boolean has(String name) {
    return value(name) != null;
  }

  public long integer(String name) {
    return as(name, Values::integer);
  }

  public long[] integers(String name) {
    return as(name, Values::integers);
  }

  public double[] floats(String name) {
    return as(name, Values::floats);
  }

  public String text(String name) {
    return as(name, Values::text);
  }

  public String[] texts(String name) {
    return as(name, Values::texts);
  }

  /** Returns a property that holds bytes. They are not cached, as their decoded form is. */
  public byte[] bytes(String name) {
    return require(Values.bytes(read(name)));
  }

  /** Returns whether the property is true. A missing one is false. */
  public boolean isTrue(String name) {
    return has(name) && as(name, value -> value instanceof Boolean flag ? flag : null);
  }

  /** Returns the key at this place of the property {@code keys}: a String or a Long. */
  public Object key(int place) {
    return value("keys") instanceof String[] texts ? texts[place] : integers("keys")[place];
  }

  /** Returns a property of whatever type, or null. */
  public Object value(String name) {
    Object value = values.get(name);
    if (value == null) {
      value = pages.cached(name + "@" + id, () -> orAbsent(read(name)), Values::sizeInBytes);
      values.put(name, value);
    }
    return value == ABSENT ? null : value;
  }

  private Object read(String name) {
    if (node == null) {
      node = require(pages.node(id));
    }
    return node.getProperty(name, null);
  }

  private static Object orAbsent(Object value) {
    return value == null ? ABSENT : value;
  }

  private <T> T as(String name, Function<Object, T> type) {
    return require(type.apply(value(name)));
  }

  private <T> T require(T value) {
    if (value == null) {
      throw pages.damaged();
    }
    return value;
  }
}
