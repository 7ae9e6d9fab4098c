package mincut.index;

/** ElementIds across a dump and restore, which changes their middle part: the database's id. */
public final class ElementIds {
  private static final int PARTS = 3;

  private ElementIds() {}

  /** Returns the id without its middle part. One of another shape stays as it is. */
  public static String local(String id) {
    String[] parts = id.split(":");
    return parts.length == PARTS ? parts[0] + ":" + parts[2] : id;
  }

  /** Returns the id with the middle part of another. */
  static String inDatabaseOf(String id, String other) {
    String[] parts = id.split(":");
    String[] others = other.split(":");
    boolean areUsual = parts.length == PARTS && others.length == PARTS;
    return areUsual ? String.join(":", parts[0], others[1], parts[2]) : id;
  }
}
