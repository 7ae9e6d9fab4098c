// Who loses connectivity when a link or a node fails, and how much is left.
// Takes $index and $element (an elementId). Returns node (its key), before and after.

@index

@element

@outages('')

@entry_of_element('outages')

@pieces_of_entry('outages', @INTEGERS)

@return_outage
