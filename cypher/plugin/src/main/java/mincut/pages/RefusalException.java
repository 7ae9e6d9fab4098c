package mincut.pages;

/** The index cannot answer the question, for the reason in the message. */
public class RefusalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RefusalException(String index, String reason) {
    super("mincut: the index '" + index + "' " + reason);
  }
}
