package mincut.solver;

/** Counts the solver's steps, and stops it at a limit or when its transaction has ended. */
public final class Budget {
  private static final long STEPS_BETWEEN_CHECKS = 100_000;

  private final Runnable checkTransaction;
  private final long limit;
  private long steps;
  private long nextCheck;

  /** The solver has taken more steps than it may. */
  public static final class ExceededException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** {@code checkTransaction} throws if the transaction has timed out or was terminated. */
  public Budget(Runnable checkTransaction, long limit) {
    this.checkTransaction = checkTransaction;
    this.limit = limit;
  }

  /** Counts steps. A step is one look at a vertex or an arc. */
  void spend(long more) {
    steps += more;
    if (steps >= nextCheck) {
      nextCheck = steps + STEPS_BETWEEN_CHECKS;
      checkTransaction.run();
      if (steps > limit) {
        throw new ExceededException();
      }
    }
  }
}
