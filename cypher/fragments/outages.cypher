//: outages(advice)
//: Gives `directory`, their head page. The advice ends the message if the sync stored a reason for having none.
// The generation's outages, if it has any.
CALL (index) {
  @page(page, 'outages/about')
  WITH properties(page) AS head
  RETURN CASE WHEN head IS NULL
              THEN @stale('has no outages, as its last sync stored none')
              WHEN head.version > 1 THEN @refuse('has outages of a newer format; upgrade these queries')
              WHEN head.missing IS :: STRING NOT NULL
              THEN @refuse('has no outages, as ' + head.missing + @advice)
              WHEN @each([head.version, head.linkPages], INTEGER NOT NULL)
               AND head.bucketSizes IS :: @INTEGERS AND head.groups IS :: @TEXTS
              THEN head ELSE @damaged END AS directory
}

//: return_outage
@nodes_of_span
RETURN entry[0] AS node,
       @amount(entry[1]) AS before,
       @amount(after) AS after
