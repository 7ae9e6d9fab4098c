// Who loses connectivity when a link fails.
// Takes $index and $link (an elementId). Returns node (its key) and connectivity (before the change).

@index

@link_of_kinds([@LINK, @SHARED])

// The failure of a link of one unit is its degradation, which needs no stored outages.
WITH index, element,
     element.kind = @LINK AND index.noDegradations IS NULL
     AND (element.label[1] <= 1 OR element.label[2] = element.label[3]) AS degrades
CALL (index, element, degrades) {
  WITH * WHERE degrades
  @degradation(element.label)
  RETURN first, last
  UNION ALL
  WITH * WHERE NOT degrades
  @outages('; without them, a link of more than one unit has only its degradation, or `mincut failure`')
  @entry_of_element('outages')
  @pieces_of_entry('outages', @INTEGERS)
  RETURN first, last
}

@return_nodes
