// Whether a node loses connectivity when a link loses one unit of capacity.
// Takes $index, $link and $node (elementIds). Returns affects.

@index

@link

@look_up_node($node, known)
WITH link, @node_label(known) AS node
RETURN any(span IN @spans_of(link) WHERE link[2 * span] <= node[1] < link[2 * span + 1]) AS affects
