// Whether the index can answer for a node or a relationship. It is false where a question would be an error.
// Takes $index and $element (an elementId). Returns knows.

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
WITH CASE WHEN fault IS NULL THEN index END AS index

// What the index holds for $element.
CALL (index) {
  OPTIONAL MATCH (n) WHERE elementId(n) = $element
  OPTIONAL MATCH (x)-[r]->(y) WHERE elementId(r) = $element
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
                           [parts IN [split($element, ':')] | parts[0] + ':' + parts[-1]][0]
                      ELSE given.type IN index.types AND given.keys IN [[a, b], [b, a]] END
            THEN found END AS found
  RETURN found
}
RETURN found IS NOT NULL AS knows
