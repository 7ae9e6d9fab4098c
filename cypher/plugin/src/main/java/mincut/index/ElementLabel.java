package mincut.index;

/** What the index holds for one of the user's nodes or relationships. */
public sealed interface ElementLabel permits NodeLabel, LinkLabel, SharedLabel {}
