"""Where the links come from: relationships, or the rows of a user's query."""
