//: entry_of_element(folder)
//: Gives the `page` and the `place` at which the answer of `element` is listed, among 'outages' or 'shortages'.
// A node's answer is filed under its rank. A link's is under its row, or else under its ends and its units.
WITH index, directory, element.kind = @NODE AS isNode,
     CASE WHEN element.kind = @NODE THEN element.label[1]
          WHEN index.inPages THEN element.row
          WHEN element.label[2] < element.label[3] THEN element.label[2] * index.nodes + element.label[3]
          ELSE element.label[3] * index.nodes + element.label[2] END AS code,
     CASE WHEN index.inPages THEN 0 ELSE element.label[1] END AS units
@page(page, @folder +
  CASE WHEN isNode THEN '/nodes/' + code / @PAGE ELSE '/links/' + code % directory.linkPages END)
WITH index, isNode, code, units, properties(page) AS page
WITH index, page,
     CASE WHEN isNode THEN code % @PAGE
          WHEN @each([page.codes, page.units], @INTEGERS)
          THEN [i IN range(0, size(page.codes) - 1) WHERE page.codes[i] = code AND page.units[i] = units][0]
     END AS place

//: group_name(given)
//: The name under which the group with this value is filed. A list of one value stands for that value.
[value IN [] + @given WHERE size([] + @given) = 1 |
 CASE WHEN value = true THEN 'True' WHEN value = false THEN 'False'
      WHEN value = toIntegerOrNull(value) THEN toString(toIntegerOrNull(value))
      WHEN value IS :: FLOAT THEN toString(toFloatOrNull(value) + 0.0)
      ELSE trim(toStringOrNull(value)) END][0]

//: entry_of_group(folder)
//: Gives the `page` and the `place` at which the answer of the group $property = $value is listed.
// A group's name is its value as text, where 7.0 is 7.
WITH index, [i IN range(0, size(directory.groups) - 1) WHERE directory.groups[i] = $property][0] AS number,
     @group_name($value) AS name
@page(page, @folder + '/groups/' + number + '/' + left(name, 200))
WITH index, number, name, page,
     CASE WHEN page.names IS :: @TEXTS
     THEN [i IN range(0, size(page.names) - 1) WHERE page.names[i] = name][0] END AS place
WITH index, page,
     CASE WHEN place IS NOT NULL THEN place
          WHEN number IS NULL
          THEN @refuse("has no groups by '" + coalesce($property, '') + "'; sync it with --group")
          WHEN size([] + $value) > 1 OR name CONTAINS ';'
          THEN @refuse('takes this value for several groups; ask for one at a time')
          ELSE @refuse("does not know the group '" + coalesce(name, '') + "'" + index.advice + ' if it is new')
     END AS place

//: pieces_of_entry(folder, type)
//: A row for each piece of the answer at `place` in `page`: its `first` and `last` node, and the value `after`.
// The pieces of the answer. Each has a span, as one number, and a value.
WITH index, CASE WHEN page.bounds IS :: @INTEGERS AND place + 1 < size(page.bounds)
            THEN page.bounds[place..place + 2] ELSE @damaged END AS bounds
WITH index, bounds[0] AS first, bounds[1] - 1 AS last
@entries(@folder + '/pieces/', spans, LIST<INTEGER>, values, @type, piece)
WITH index, piece[0] / index.nodes AS first, piece[0] % index.nodes AS last, piece[1] AS after
