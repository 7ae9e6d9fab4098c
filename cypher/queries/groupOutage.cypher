// Who loses connectivity when all of a group fails, and how much is left.
// Takes $index, $property (one that the sync had as a group) and $value. Returns node (its key), before and after.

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

// A group's name is its value as text, where 7.0 is 7.
WITH index, [i IN range(0, size(directory.groups) - 1) WHERE directory.groups[i] = $property][0] AS number,
     [value IN [] + $value WHERE size([] + $value) = 1 |
      CASE WHEN value = true THEN 'True' WHEN value = false THEN 'False'
           WHEN value = toIntegerOrNull(value) THEN toString(toIntegerOrNull(value))
           WHEN value IS :: FLOAT THEN toString(toFloatOrNull(value) + 0.0)
           ELSE trim(toStringOrNull(value)) END][0] AS name
OPTIONAL MATCH (page:MincutPage {id: index.prefix + 'outages' + '/groups/' + number + '/' + left(name, 200)})
WITH index, number, name, page,
     CASE WHEN page.names IS :: LIST<STRING NOT NULL> NOT NULL
     THEN [i IN range(0, size(page.names) - 1) WHERE page.names[i] = name][0] END AS place
WITH index, page,
     CASE WHEN place IS NOT NULL THEN place
          WHEN number IS NULL
          THEN date(index.subject + "has no groups by '" + coalesce($property, '') + "'; sync it with --group")
          WHEN size([] + $value) > 1 OR name CONTAINS ';'
          THEN date(index.subject + 'takes this value for several groups; ask for one at a time')
          ELSE date(index.subject + "does not know the group '" + coalesce(name, '') + "'" + index.advice + ' if it is new')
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
            ELSE toFloat(entry[1] + 'e-' + index.decimals) END AS before,
       CASE WHEN after < 0 THEN null WHEN index.decimals = 0 THEN after
            ELSE toFloat(after + 'e-' + index.decimals) END AS after
