// The links whose degradation lowers a node's connectivity.
// Takes $index and $node (an elementId). Returns a and b, the keys of the ends, in one row for each link.

@index
@with_degradations

@node
WITH index, node[1] AS rank

@buckets('spans/', index.bucketSizes)
WITH index, rank, part.entries AS entries
UNWIND CASE WHEN NOT entries IS :: @INTEGERS THEN @damaged
       ELSE [i IN range(0, size(entries) / 4 - 1)
             WHERE entries[4 * i] <= rank < entries[4 * i + 1] | entries[4 * i + 2..4 * i + 4]] END AS ranks
@pages_of_ranks
WITH index,
     @keys_at_ranks
RETURN @checked_a AS a, b
