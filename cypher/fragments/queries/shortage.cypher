// Who is served less of their demand when a link or a node fails.
// Takes $index and $element (an elementId). Returns node (its key), demand, before and after.

@index

@element

@shortages

@entry_of_element('shortages')

@return_shortage
