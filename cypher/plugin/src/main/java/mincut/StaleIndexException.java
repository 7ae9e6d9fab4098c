package mincut;

/** The index does not match the graph, in a way that a sync mends. */
final class StaleIndexException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StaleIndexException(String index, String fault) {
    super("mincut: the index '" + index + "' " + fault + "; run `mincut sync`");
  }
}
