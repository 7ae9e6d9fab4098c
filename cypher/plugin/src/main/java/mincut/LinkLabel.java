package mincut;

/** The list on a relationship: generation, units, the ranks of its two ends, then its spans. */
record LinkLabel(long[] values) {
  long oneEnd() {
    return values[2];
  }

  long otherEnd() {
    return values[3];
  }

  Spans degradation() {
    return Spans.slice(values, 4, values.length);
  }

  Spans failure() {
    if (values[1] > 1 && oneEnd() != otherEnd()) {
      throw new IllegalArgumentException(
          "mincut: this link carries more than one unit, so its failure is not stored;"
              + " ask for its degradation, or run `mincut failure`");
    }
    return degradation();
  }
}
