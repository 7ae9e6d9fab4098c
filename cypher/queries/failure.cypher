// Who loses connectivity when a link fails.
// Takes $index and $link (an elementId). Returns node (its key) and connectivity (before the change).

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

// What the index holds for $link.
CALL (index) {
  OPTIONAL MATCH (n) WHERE elementId(n) = $link
  OPTIONAL MATCH (x)-[r]->(y) WHERE elementId(r) = $link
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
                           [parts IN [split($link, ':')] | parts[0] + ':' + parts[-1]][0]
                      ELSE given.type IN index.types AND given.keys IN [[a, b], [b, a]] END
            THEN found END AS found
  RETURN CASE WHEN found IS NOT NULL THEN found ELSE
  date(index.subject + 'does not know this ' + CASE WHEN index.linkQuery THEN 'link' ELSE 'relationship' END +
    COLLECT {
      OPTIONAL MATCH (u) WHERE elementId(u) = $link
      OPTIONAL MATCH (v)-[e]->(w) WHERE elementId(e) = $link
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
                  WHEN index.linkQuery THEN index.advice + ', unless --links leaves it out'
                  ELSE ': it ' + cause END
    }[0]) END AS known
}
WITH index, CASE WHEN known.kind IN [1, 2] THEN known
                 WHEN known.kind = 0 THEN date(index.subject + 'has this as a node, not a link; ask for its outage')
                 ELSE date(index.subject + 'has this in several links; ask for its outage') END AS element

// The failure of a link of one unit is its degradation, which needs no stored outages.
WITH index, element,
     element.kind = 1 AND index.noDegradations IS NULL
     AND (element.label[1] <= 1 OR element.label[2] = element.label[3]) AS degrades
CALL (index, element, degrades) {
  WITH * WHERE degrades
  UNWIND range(2, size(element.label) / 2 - 1) AS span
  WITH index, element.label[2 * span] AS first, element.label[2 * span + 1] - 1 AS last
  RETURN first, last
  UNION ALL
  WITH * WHERE NOT degrades
  // The generation's outages, if it has any.
  CALL (index) {
    OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages/about'})
    WITH properties(page) AS head
    RETURN CASE WHEN head IS NULL
                THEN date(index.subject + 'has no outages, as its last sync stored none' + index.advice)
                WHEN head.version > 1 THEN date(index.subject + 'has outages of a newer format; upgrade these queries')
                WHEN head.missing IS :: STRING NOT NULL
                THEN date(index.subject + 'has no outages, as ' + head.missing + '; without them, a link of more than one unit has only its degradation, or `mincut failure`')
                WHEN all(it IN [head.version, head.linkPages] WHERE it IS :: INTEGER NOT NULL)
                 AND head.bucketSizes IS :: LIST<INTEGER> NOT NULL AND head.groups IS :: LIST<STRING NOT NULL> NOT NULL
                THEN head ELSE date(index.damage) END AS directory
  }
  // A node's answer is filed under its rank. A link's is under its row, or else under its ends and its units.
  WITH index, directory, element.kind = 0 AS isNode,
       CASE WHEN element.kind = 0 THEN element.label[1]
            WHEN index.inPages THEN element.row
            WHEN element.label[2] < element.label[3] THEN element.label[2] * index.nodes + element.label[3]
            ELSE element.label[3] * index.nodes + element.label[2] END AS code,
       CASE WHEN index.inPages THEN 0 ELSE element.label[1] END AS units
  OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages' +
      CASE WHEN isNode THEN '/nodes/' + code / 256 ELSE '/links/' + code % directory.linkPages END})
  WITH index, isNode, code, units, properties(page) AS page
  WITH index, page,
       CASE WHEN isNode THEN code % 256
            WHEN all(it IN [page.codes, page.units] WHERE it IS :: LIST<INTEGER> NOT NULL)
            THEN [i IN range(0, size(page.codes) - 1) WHERE page.codes[i] = code AND page.units[i] = units][0]
       END AS place
  // The pieces of the answer. Each has a span, as one number, and a value.
  WITH index, CASE WHEN page.bounds IS :: LIST<INTEGER> NOT NULL AND place + 1 < size(page.bounds)
              THEN page.bounds[place..place + 2] ELSE date(index.damage) END AS bounds
  WITH index, bounds[0] AS first, bounds[1] - 1 AS last
  CALL (index, first, last) {
    UNWIND range(first / 256, last / 256) AS number
    OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages' + '/pieces/' + number})
    WITH properties(page) AS page,
         CASE WHEN number = first / 256 THEN first % 256 ELSE 0 END AS low,
         CASE WHEN number = last / 256 THEN last % 256 ELSE 256 - 1 END AS high
    UNWIND CASE WHEN page.spans IS :: LIST<INTEGER> AND page.values IS :: LIST<INTEGER> NOT NULL
                 AND high < size(page.spans) AND high < size(page.values)
           THEN range(low, high) ELSE date(index.damage) END AS place
    RETURN [page.spans[place], page.values[place]] AS piece
  }
  WITH index, piece[0] / index.nodes AS first, piece[0] % index.nodes AS last, piece[1] AS after
  RETURN first, last
}

// The nodes of each span, page by page.
CALL (index, first, last) {
  UNWIND range(first / 256, last / 256) AS number
  OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'ranks/' + number})
  WITH properties(page) AS page,
       CASE WHEN number = first / 256 THEN first % 256 ELSE 0 END AS low,
       CASE WHEN number = last / 256 THEN last % 256 ELSE 256 - 1 END AS high
  UNWIND CASE WHEN page.keys IS :: LIST<INTEGER> | LIST<STRING> AND page.units IS :: LIST<INTEGER> NOT NULL
               AND high < size(page.keys) AND high < size(page.units)
         THEN range(low, high) ELSE date(index.damage) END AS place
  RETURN [page.keys[place], page.units[place]] AS entry
}
RETURN entry[0] AS node,
       CASE WHEN entry[1] < 0 THEN null WHEN index.decimals = 0 THEN entry[1]
            ELSE toFloat(entry[1] + 'e-' + index.decimals) END AS connectivity
