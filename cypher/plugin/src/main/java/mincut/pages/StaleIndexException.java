package mincut.pages;

/** The index does not match the graph, in a way that a sync mends. */
public final class StaleIndexException extends RefusalException {
  private static final long serialVersionUID = 1;

  public StaleIndexException(String index, String fault) {
    this(index, fault, "");
  }

  /** The {@code proviso} follows the advice to sync, where that may not help. */
  public StaleIndexException(String index, String fault, String proviso) {
    super(index, fault + "; run `mincut sync`" + proviso);
  }

  public static StaleIndexException damaged(String index) {
    return new StaleIndexException(index, "is damaged or lacks a page");
  }
}
