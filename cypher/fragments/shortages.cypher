//: shortages
//: Gives `directory`, their head page, and adds their decimals to `index`.
// The generation's shortages, if it has a demand.
CALL (index) {
  @page(page, 'shortages/about')
  WITH properties(page) AS head
  RETURN CASE WHEN head IS NULL THEN @refuse('has no demand; sync it with --demand')
              WHEN head.version > 1 THEN @refuse('has shortages of a newer format; upgrade these queries')
              WHEN @each([head.version, head.linkPages, head.decimals], INTEGER NOT NULL)
               AND head.groups IS :: @TEXTS
              THEN head ELSE @damaged END AS directory
}
WITH *, index {.*, demandDecimals: directory.decimals, totalsOnly: directory.totalsOnly} AS index

//: return_shortage
//: From the entry at `place` in `page`, a row for each node that is served less.
WITH index, page, CASE WHEN index.totalsOnly IS NULL THEN place
     ELSE @refuse('has only the totals of its shortages, as ' + index.totalsOnly) END AS place
@pieces_of_entry('shortages', @FLOATS)

// The nodes of each piece, which all keep the same share of their demand.
CALL (index, first, last) {
  @places('shortages/consumers/')
  UNWIND CASE WHEN page.keys IS :: @KEYS AND page.demand IS :: @INTEGERS AND page.before IS :: @FLOATS
               AND all(column IN [page.keys, page.demand, page.before] WHERE high < size(column))
         THEN range(low, high) ELSE @damaged END AS place
  RETURN page.keys[place] AS node, page.demand[place] AS units, page.before[place] AS before
}
RETURN node,
       @amount_in(units, index.demandDecimals) AS demand,
       before, after * toFloat(units + 'e-' + index.demandDecimals) AS after
