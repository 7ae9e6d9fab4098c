package mincut.pages;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stored values as the types that a sync wrote. Each conversion returns null for any other type.
 */
public final class Values {
  private static final long BYTES_OF_A_STRING = 48;

  private Values() {}

  /** Returns an integer of any width, as importers store small ones as int, short or byte. */
  public static Long integer(Object value) {
    boolean isWhole =
        value instanceof Long
            || value instanceof Integer
            || value instanceof Short
            || value instanceof Byte;
    return isWhole ? ((Number) value).longValue() : null;
  }

  public static long[] integers(Object value) {
    if (value instanceof long[] values) {
      return values;
    }
    if (value instanceof int[] || value instanceof short[] || isEmptyList(value)) {
      return IntStream.range(0, Array.getLength(value))
          .mapToLong(place -> Array.getLong(value, place))
          .toArray();
    }
    return null;
  }

  public static String text(Object value) {
    return value instanceof String || value instanceof Character ? value.toString() : null;
  }

  public static String[] texts(Object value) {
    if (value instanceof String[] values) {
      return values;
    }
    return isEmptyList(value) ? new String[0] : null;
  }

  /** Returns a node's key as a String or a Long. As in Cypher, 4.0 is the key 4. */
  public static Object key(Object value) {
    if (value instanceof Double || value instanceof Float) {
      Number number = (Number) value;
      return number.doubleValue() == number.longValue() ? number.longValue() : null;
    }
    return value instanceof Number ? integer(value) : text(value);
  }

  /** Returns a list of Cypher's, which is a Java array if it comes from a property. */
  public static List<?> list(Object value) {
    if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(place -> Array.get(value, place))
          .toList();
    }
    return value instanceof List<?> list ? list : null;
  }

  static double[] floats(Object value) {
    if (value instanceof double[] values) {
      return values;
    }
    return isEmptyList(value) ? new double[0] : null;
  }

  static byte[] bytes(Object value) {
    if (value instanceof byte[] values) {
      return values;
    }
    return isEmptyList(value) ? new byte[0] : null;
  }

  /** Returns roughly how much of the heap a stored value takes. */
  static long sizeInBytes(Object value) {
    if (value instanceof String[] texts) {
      return Arrays.stream(texts).mapToLong(text -> BYTES_OF_A_STRING + text.length()).sum();
    }
    return value.getClass().isArray() ? (long) Long.BYTES * Array.getLength(value) : 0;
  }

  /** Returns whether this is an empty list, for which Neo4j keeps no type. */
  private static boolean isEmptyList(Object value) {
    return value != null && value.getClass().isArray() && Array.getLength(value) == 0;
  }
}
