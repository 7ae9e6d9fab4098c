// The indexes that can be queried.
// Returns name, nodes, links and syncedAt.

MATCH (index:MincutIndex) WHERE index.live IS NOT NULL
// Cypher cannot raise an error, but date() fails with the text that it is given.
RETURN CASE WHEN all(it IN [index.nodes, index.links] WHERE it IS :: INTEGER NOT NULL)
             AND index.syncedAt IS :: ZONED DATETIME NOT NULL THEN index.name
       ELSE date("mincut: the index '" + index.name + "' is damaged; run `mincut sync`") END AS name,
       index.nodes AS nodes, index.links AS links, index.syncedAt AS syncedAt
ORDER BY name
