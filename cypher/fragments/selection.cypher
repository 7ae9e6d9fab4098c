//: failed_filter(element, kind)
//: The first property whose value the stored filters of this kind rule out, or null.
[i IN range(0, size(coalesce(index[@kind + 's'], [])) - 1)
 WHERE none(type IN ['Texts', 'Integers', 'Floats', 'Booleans']
            WHERE coalesce(@element[index[@kind + 's'][i]] IN index[@kind + i + type], false)) |
 index[@kind + 's'][i]][0]

//: why_node_is_left_out(node)
//: Null if the selection takes the node.
coalesce(CASE WHEN none(name IN labels(@node) WHERE name IN index.labels) THEN 'is left out by --label' END,
         'is left out by --node-where ' +
         @failed_filter(@node, 'nodeFilter'),
         CASE WHEN all(key IN index.keys WHERE @node[key] IS NULL) THEN 'has no key' END)

//: why_unknown(id, mayBeInALink)
//: The end of the message for an element that the index does not know. It advises a sync only where one can help.
COLLECT {
  OPTIONAL MATCH (u) WHERE elementId(u) = @id
  OPTIONAL MATCH (v)-[e]->(w) WHERE elementId(e) = @id
  WITH u, e, [end IN [u, v, w] WHERE end IS NOT NULL |
              @why_node_is_left_out(end)] AS ends
  WITH u, e, CASE WHEN e IS NULL THEN ends[0]
                  WHEN NOT type(e) IN index.types THEN 'is left out by --relationship'
                  ELSE coalesce('is left out by --where ' +
                                @failed_filter(e, 'linkFilter'),
                                'has an end that ' + coalesce(ends[0], ends[1])) END AS cause
  RETURN CASE WHEN u IS NULL AND e IS NULL THEN ': no node or relationship has this elementId'
              WHEN cause IS NULL THEN index.advice
              WHEN @mayBeInALink THEN index.advice + ', unless --links leaves it out'
              ELSE ': it ' + cause END
}[0]
