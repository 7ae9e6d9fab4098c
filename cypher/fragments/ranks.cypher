//: pages_of_ranks
@page(one, 'ranks/' + ranks[0] / @PAGE)
@page(other, 'ranks/' + ranks[1] / @PAGE)

//: keys_at_ranks
//: From those pages, `a` and `b`: the keys at the two `ranks`. A key whose page is missing is null.
CASE WHEN one.keys IS :: @KEYS THEN one.keys[ranks[0] % @PAGE] END AS a,
CASE WHEN other.keys IS :: @KEYS THEN other.keys[ranks[1] % @PAGE] END AS b

//: checked_a
//: That `a`, provided that both keys were found.
CASE WHEN a IS NULL OR b IS NULL THEN @damaged ELSE a END

//: places(folder)
//: A row for each `page` of a list that runs on from page to page, with the places `low` to `high` that hold
//: its entries from `first` to `last`.
UNWIND range(first / @PAGE, last / @PAGE) AS number
@page(page, @folder + number)
WITH properties(page) AS page,
     CASE WHEN number = first / @PAGE THEN first % @PAGE ELSE 0 END AS low,
     CASE WHEN number = last / @PAGE THEN last % @PAGE ELSE @PAGE - 1 END AS high

//: entries(folder, one, type, other, otherType, name)
//: A row for each of those entries, with its values in two columns.
CALL (index, first, last) {
  @places(@folder)
  UNWIND CASE WHEN page.@one IS :: @type AND page.@other IS :: @otherType
               AND high < size(page.@one) AND high < size(page.@other)
         THEN range(low, high) ELSE @damaged END AS place
  RETURN [page.@one[place], page.@other[place]] AS @name
}

//: nodes_of_span
//: A row for each rank from `first` to `last`, whose `entry` has its key and its connectivity in units.
// The nodes of each span, page by page.
@entries('ranks/', keys, @KEYS, units, @INTEGERS, entry)

//: return_nodes
@nodes_of_span
RETURN entry[0] AS node,
       @amount(entry[1]) AS connectivity

//: spans_of(label)
//: The places of the spans in a link's label. They are steps of 1, as range(1, 0, 2) is not empty.
range(2, size(@label) / 2 - 1)

//: degradation(label)
//: A row for each span, with its `first` and `last` rank.
UNWIND @spans_of(@label) AS span
WITH index, @label[2 * span] AS first, @label[2 * span + 1] - 1 AS last

//: buckets(folder, sizes)
//: A row for each `part` of the buckets that cover `rank`.
// A span that holds the rank lies in the bucket of its own size that covers the rank.
UNWIND @sizes AS width
WITH index, rank, @folder + width + '/' + rank / width + '/' AS bucket
@page(head, bucket + '0')
UNWIND CASE WHEN head.parts IS :: INTEGER NOT NULL THEN range(0, head.parts - 1)
       ELSE @damaged END AS number
@page(part, bucket + number)
