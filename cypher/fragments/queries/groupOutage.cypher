// Who loses connectivity when all of a group fails, and how much is left.
// Takes $index, $property (one that the sync had as a group) and $value. Returns node (its key), before and after.

@index

@outages('')

@entry_of_group('outages')

@pieces_of_entry('outages', @INTEGERS)

@return_outage
