// How much less demand is served in all when a link or a node fails.
// Takes $index and $element (an elementId). Returns unserved.

@index

@element

@shortages

@entry_of_element('shortages')
WITH index, CASE WHEN page.unserved IS :: @INTEGERS AND place < size(page.unserved)
            THEN page.unserved[place] ELSE @damaged END AS units
RETURN @amount_in(units, index.demandDecimals) AS unserved
