package mincut.index;

/** The label of an element of several links, which has an outage and nothing else. */
public record SharedLabel(long row) implements ElementLabel {}
