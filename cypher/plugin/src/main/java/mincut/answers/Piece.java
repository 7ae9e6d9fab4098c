package mincut.answers;

import mincut.pages.Page;

/** A run of nodes, from first to last, that share one value in an answer. It lies in a page. */
record Piece(long first, long last, Page page, int place) {
  static Piece at(Page page, int place, long nodeCount) {
    long span = page.integers("spans")[place];
    return new Piece(span / nodeCount, span % nodeCount, page, place);
  }

  boolean holds(long rank) {
    return first <= rank && rank <= last;
  }

  /** Returns the value in an outage: the connectivity in units that each node keeps. */
  long unitsAfter() {
    return page.integers("values")[place];
  }

  /** Returns the value in a shortage: the share of its demand that each node keeps. */
  double shareAfter() {
    return page.floats("values")[place];
  }
}
