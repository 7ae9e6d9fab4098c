// The links and nodes whose outage lowers a node's connectivity, worst first.
// Takes $index and $node (an elementId). Returns kind, a, b and after. The kind is 'link', with the keys of its
// ends; 'node', with its key as a; or 'shared' for an element of several links, with the ends of one of them.

@index

@node

@outages('')
WITH index, directory, node[1] AS rank

@buckets('outages/risks/', directory.bucketSizes)
WITH index, rank, index.nodes AS n, part.spans AS spans, part.values AS values, part.causes AS causes
UNWIND CASE WHEN @each([spans, values, causes], @INTEGERS)
       THEN [i IN range(0, size(spans) - 1) WHERE spans[i] / n <= rank <= spans[i] % n]
       ELSE @damaged END AS i
WITH index, values[i] AS after, ['link', 'node', 'shared'][causes[i] / n / n] AS kind,
     [causes[i] / n % n, causes[i] % n] AS ranks
@pages_of_ranks
WITH index, kind, after,
     @keys_at_ranks
RETURN kind, @checked_a AS a,
       CASE WHEN kind <> 'node' THEN b END AS b,
       @amount(after) AS after
ORDER BY after, kind, a, b
