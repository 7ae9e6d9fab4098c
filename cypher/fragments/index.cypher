//: find_index
//: Gives `index`: the page `about`, and where to find the rest. If it cannot be used, `fault` says why.
//: Here and elsewhere a WITH names few variables, as each one that it carries slows the planner.
// The live generation of the index.
OPTIONAL MATCH (stored:MincutIndex {name: $index})
WITH stored.live AS live, stored.format AS format
WITH live, format, CASE WHEN live IS :: @INTEGERS THEN $index + '/' + live[0] + '/' END AS prefix
OPTIONAL MATCH (page:MincutPage {id: prefix + 'about'})
WITH live, format, prefix, properties(page) AS about,
     "mincut: the index '" + $index + "' " AS subject, '; run `mincut sync`' AS advice
WITH about {.*, prefix, subject, advice, damage: subject + @DAMAGE + advice,
            keys: coalesce(about.keys, [about.key]), generation: live[0], inPages: live[1] = 2,
            property: 'mincut_' + $index + CASE live[1] WHEN 2 THEN '_number' ELSE '_slot' + live[1] END
     } AS index,
     CASE WHEN live IS NULL THEN subject + 'does not exist' + advice + ' to make it, or check its name'
          WHEN format > 2 THEN subject + 'has a newer format; upgrade these queries'
          WHEN format IN [1, 2] AND @each([about.decimals, about.nodes], INTEGER NOT NULL)
           AND about.bucketSizes IS :: @INTEGERS AND about.linkQuery IS :: BOOLEAN
           AND @each([coalesce(about.keys, [about.key]), about.labels, about.types], @TEXTS)
          THEN null ELSE subject + @DAMAGE + advice END AS fault

//: DAMAGE
'is damaged or lacks a page'

//: index
@find_index
// Cypher cannot raise an error, but date() fails with the text that it is given.
WITH CASE WHEN fault IS NULL THEN index ELSE @raise(fault) END AS index
