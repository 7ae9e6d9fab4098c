// The least connectivity that a node keeps after the outage of any one link, or of any one link or other node.
// Takes $index and $node (an elementId). Returns firm and firmWithNodes, which are null for a source.

// The live generation of the index.
OPTIONAL MATCH (stored:MincutIndex {name: $index})
WITH stored.live AS live, stored.format AS format
WITH live, format, CASE WHEN live IS :: LIST<INTEGER> NOT NULL THEN $index + '/' + live[0] + '/' END AS prefix
OPTIONAL MATCH (page:MincutPage {id: prefix + 'about'})
WITH live, format, prefix, properties(page) AS about,
     "mincut: the index '" + $index + "' " AS subject, '; run `mincut sync`' AS advice
WITH about {.*, prefix, subject, advice, damage: subject + 'is damaged or lacks a page' + advice,
            keys: coalesce(about.keys, [about.key]), generation: live[0], inPages: live[1] = 2,
            property: 'mincut_' + $index + CASE live[1] WHEN 2 THEN '_number' ELSE '_slot' + live[1] END
     } AS index,
     CASE WHEN live IS NULL THEN subject + 'does not exist' + advice + ' to make it, or check its name'
          WHEN format > 2 THEN subject + 'has a newer format; upgrade these queries'
          WHEN format IN [1, 2] AND all(it IN [about.decimals, about.nodes] WHERE it IS :: INTEGER NOT NULL)
           AND about.bucketSizes IS :: LIST<INTEGER> NOT NULL AND about.linkQuery IS :: BOOLEAN
           AND all(it IN [coalesce(about.keys, [about.key]), about.labels, about.types] WHERE it IS :: LIST<STRING NOT NULL> NOT NULL)
          THEN null ELSE subject + 'is damaged or lacks a page' + advice END AS fault
// Cypher cannot raise an error, but date() fails with the text that it is given.
WITH CASE WHEN fault IS NULL THEN index ELSE date(fault) END AS index

// What the index holds for $node.
CALL (index) {
  OPTIONAL MATCH (n) WHERE elementId(n) = $node
  OPTIONAL MATCH (x)-[r]->(y) WHERE elementId(r) = $node
  WITH {stored: coalesce(n[index.property], r[index.property]), type: type(r),
        keys: [end IN CASE WHEN r IS NULL THEN [n] ELSE [x, y] END
               WHERE any(name IN labels(end) WHERE name IN index.labels) |
               [key IN index.keys WHERE end[key] IS NOT NULL | end[key]][0]]} AS given
  // Its label is the property itself, or lies in a page under the number that the property holds.
  WITH given, CASE WHEN index.inPages AND given.stored IS :: INTEGER AND given.stored >= 0
              THEN given.stored END AS number
  OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'labels/' + number / 256})
  WITH given, number, properties(page) AS page
  WITH given,
       CASE WHEN index.inPages THEN
              CASE WHEN all(it IN [page.bounds, page.values, page.links] WHERE it IS :: LIST<INTEGER> NOT NULL) THEN
                [label IN [page.values[page.bounds[number % 256]..page.bounds[number % 256 + 1]]] |
                 {kind: CASE label[0] WHEN 3 THEN 1 ELSE label[0] END, label: label,
                  row: page.links[number % 256],
                  id: CASE WHEN page.ids IS :: LIST<STRING> THEN page.ids[number % 256] END}][0]
              END
            WHEN given.stored IS :: LIST<INTEGER> NOT NULL AND given.stored[0] = index.generation
            THEN {kind: CASE WHEN given.type IS NULL THEN 0 ELSE 1 END, label: given.stored}
       END AS found
  // Properties get copied, so the label must name this very node, or this relationship's ends.
  WITH given, found, CASE found.kind WHEN 0 THEN found.label[1..2] ELSE found.label[2..4] END AS ranks
  OPTIONAL MATCH (one:MincutPage {id: index.prefix + 'ranks/' + ranks[0] / 256})
  OPTIONAL MATCH (other:MincutPage {id: index.prefix + 'ranks/' + ranks[1] / 256})
  WITH given, found,
       CASE WHEN one.keys IS :: LIST<INTEGER> | LIST<STRING> THEN one.keys[ranks[0] % 256] END AS a,
       CASE WHEN other.keys IS :: LIST<INTEGER> | LIST<STRING> THEN other.keys[ranks[1] % 256] END AS b
  WITH CASE WHEN CASE WHEN found.kind = 0 THEN given.type IS NULL AND given.keys = [a]
                      WHEN index.linkQuery
                      THEN found.kind > 0 AND [parts IN [split(found.id, ':')] | parts[0] + ':' + parts[-1]][0] =
                           [parts IN [split($node, ':')] | parts[0] + ':' + parts[-1]][0]
                      ELSE given.type IN index.types AND given.keys IN [[a, b], [b, a]] END
            THEN found END AS found
  RETURN CASE WHEN found IS NOT NULL THEN found ELSE
  date(index.subject + 'does not know this ' + 'node' +
    COLLECT {
      OPTIONAL MATCH (u) WHERE elementId(u) = $node
      OPTIONAL MATCH (v)-[e]->(w) WHERE elementId(e) = $node
      WITH u, e, [end IN [u, v, w] WHERE end IS NOT NULL |
                  coalesce(CASE WHEN none(name IN labels(end) WHERE name IN index.labels) THEN 'is left out by --label' END,
                           'is left out by --node-where ' +
                           [i IN range(0, size(coalesce(index['nodeFilter' + 's'], [])) - 1)
                            WHERE none(type IN ['Texts', 'Integers', 'Floats', 'Booleans']
                                       WHERE coalesce(end[index['nodeFilter' + 's'][i]] IN index['nodeFilter' + i + type], false)) |
                            index['nodeFilter' + 's'][i]][0],
                           CASE WHEN all(key IN index.keys WHERE end[key] IS NULL) THEN 'has no key' END)] AS ends
      WITH u, e, CASE WHEN e IS NULL THEN ends[0]
                      WHEN NOT type(e) IN index.types THEN 'is left out by --relationship'
                      ELSE coalesce('is left out by --where ' +
                                    [i IN range(0, size(coalesce(index['linkFilter' + 's'], [])) - 1)
                                     WHERE none(type IN ['Texts', 'Integers', 'Floats', 'Booleans']
                                                WHERE coalesce(e[index['linkFilter' + 's'][i]] IN index['linkFilter' + i + type], false)) |
                                     index['linkFilter' + 's'][i]][0],
                                    'has an end that ' + coalesce(ends[0], ends[1])) END AS cause
      RETURN CASE WHEN u IS NULL AND e IS NULL THEN ': no node or relationship has this elementId'
                  WHEN cause IS NULL THEN index.advice
                  WHEN false THEN index.advice + ', unless --links leaves it out'
                  ELSE ': it ' + cause END
    }[0]) END AS known
}
WITH index, CASE known.kind WHEN 0 THEN known.label
            ELSE date(index.subject + 'has this node as a part of a link, not as a node') END AS node

// The generation's outages, if it has any.
CALL (index) {
  OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages/about'})
  WITH properties(page) AS head
  RETURN CASE WHEN head IS NULL
              THEN date(index.subject + 'has no outages, as its last sync stored none' + index.advice)
              WHEN head.version > 1 THEN date(index.subject + 'has outages of a newer format; upgrade these queries')
              WHEN head.missing IS :: STRING NOT NULL
              THEN date(index.subject + 'has no outages, as ' + head.missing + '')
              WHEN all(it IN [head.version, head.linkPages] WHERE it IS :: INTEGER NOT NULL)
               AND head.bucketSizes IS :: LIST<INTEGER> NOT NULL AND head.groups IS :: LIST<STRING NOT NULL> NOT NULL
              THEN head ELSE date(index.damage) END AS directory
}
OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages/nodes/' + node[1] / 256})
WITH index, CASE WHEN all(it IN [page.firm, page.firmWithNodes] WHERE it IS :: LIST<INTEGER> NOT NULL)
            THEN [page.firm[node[1] % 256], page.firmWithNodes[node[1] % 256]]
            ELSE date(index.damage) END AS least
RETURN CASE WHEN least[0] < 0 THEN null WHEN index.decimals = 0 THEN least[0]
            ELSE toFloat(least[0] + 'e-' + index.decimals) END AS firm,
       CASE WHEN least[1] < 0 THEN null WHEN index.decimals = 0 THEN least[1]
            ELSE toFloat(least[1] + 'e-' + index.decimals) END AS firmWithNodes
