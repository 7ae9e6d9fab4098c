// Whether the index can answer for a node or a relationship. It is false where a question would be an error.
// Takes $index and $element (an elementId). Returns knows.

@find_index
WITH CASE WHEN fault IS NULL THEN index END AS index

// What the index holds for $element.
CALL (index) {
  @checked_label($element)
  RETURN found
}
RETURN found IS NOT NULL AS knows
