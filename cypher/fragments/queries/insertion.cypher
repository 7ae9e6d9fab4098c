// Who gains connectivity from a new link between two nodes.
// Takes $index, $a and $b (elementIds). Returns node (its key) and connectivity (before the change).

@index
WITH CASE WHEN index.noOracle IS NULL THEN index
     ELSE @refuse('stores no insertions: ' + index.noOracle + '; ask the plugin or the Python client') END AS index

@look_up_node($a, knownA)

@look_up_node($b, knownB)
WITH index, @node_label(knownA) AS a,
            @node_label(knownB) AS b

// The "up" spans of each end, cut with the "outside" spans of the other.
UNWIND [[a[4..a[3]], b[b[3]..]], [b[4..b[3]], a[a[3]..]]] AS pair
WITH index, pair[0] AS up, pair[1] AS outside
UNWIND range(0, size(up) / 2 - 1) AS i
UNWIND [j IN range(0, size(outside) / 2 - 1)
        WHERE outside[2 * j] < up[2 * i + 1] AND up[2 * i] < outside[2 * j + 1]] AS j
WITH index,
     CASE WHEN up[2 * i] > outside[2 * j] THEN up[2 * i] ELSE outside[2 * j] END AS first,
     CASE WHEN up[2 * i + 1] < outside[2 * j + 1] THEN up[2 * i + 1] ELSE outside[2 * j + 1] END - 1 AS last

@return_nodes
