"""Who goes without: the demand that is unserved when all nodes draw at once, after any failures."""
