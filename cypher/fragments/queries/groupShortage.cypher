// Who is served less of their demand when all of a group fails.
// Takes $index, $property (one that the sync had as a group) and $value.
// Returns node (its key), demand, before and after.

@index

@shortages

@entry_of_group('shortages')

@return_shortage
