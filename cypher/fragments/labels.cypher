//: NODE
//: The kinds of element: a node of the network, an element of one link, and an element of several.
0

//: LINK
1

//: SHARED
2

//: page_of_label(number)
@page(page, 'labels/' + @number / @PAGE)

//: label_in_page(number)
//: What that page has for this number: the label, its kind, the row of its outage, and an elementId.
//: A link's label begins with 3 in an index that stores no degradations.
CASE WHEN @each([page.bounds, page.values, page.links], @INTEGERS) THEN
  [label IN [page.values[page.bounds[@number % @PAGE]..page.bounds[@number % @PAGE + 1]]] |
   {kind: CASE label[0] WHEN 3 THEN @LINK ELSE label[0] END, label: label,
    row: page.links[@number % @PAGE],
    id: CASE WHEN page.ids IS :: LIST<STRING> THEN page.ids[@number % @PAGE] END}][0]
END

//: label_store
//: The one step in which the formats differ. Gives `found`, the unchecked label of the element `given`.
// Its label is the property itself, or lies in a page under the number that the property holds.
WITH given, CASE WHEN index.inPages AND given.stored IS :: INTEGER AND given.stored >= 0
            THEN given.stored END AS number
@page_of_label(number)
WITH given, number, properties(page) AS page
WITH given,
     CASE WHEN index.inPages THEN
            @label_in_page(number)
          WHEN given.stored IS :: @INTEGERS AND given.stored[0] = index.generation
          THEN {kind: CASE WHEN given.type IS NULL THEN @NODE ELSE @LINK END, label: given.stored}
     END AS found

//: local(id)
//: An elementId without its middle part, the database's id, which a dump and restore changes.
[parts IN [split(@id, ':')] | parts[0] + ':' + parts[-1]][0]

//: checked_label(id)
//: Gives `found`: the element's `kind`, `label` and `row` as one map, or null if the index does not know it.
OPTIONAL MATCH (n) WHERE elementId(n) = @id
OPTIONAL MATCH (x)-[r]->(y) WHERE elementId(r) = @id
WITH {stored: coalesce(n[index.property], r[index.property]), type: type(r),
      keys: [end IN CASE WHEN r IS NULL THEN [n] ELSE [x, y] END
             WHERE any(name IN labels(end) WHERE name IN index.labels) |
             [key IN index.keys WHERE end[key] IS NOT NULL | end[key]][0]]} AS given
@label_store
// Properties get copied, so the label must name this very node, or this relationship's ends.
WITH given, found, CASE found.kind WHEN @NODE THEN found.label[1..2] ELSE found.label[2..4] END AS ranks
@pages_of_ranks
WITH given, found,
     @keys_at_ranks
WITH CASE WHEN CASE WHEN found.kind = @NODE THEN given.type IS NULL AND given.keys = [a]
                    WHEN index.linkQuery
                    THEN found.kind > @NODE AND @local(found.id) =
                         @local(@id)
                    ELSE given.type IN index.types AND given.keys IN [[a, b], [b, a]] END
          THEN found END AS found

//: look_up(id, name, noun, mayBeInALink)
//: Gives that map under this name. If the index does not know the element, the error calls it by the noun.
// What the index holds for @id.
CALL (index) {
  @checked_label(@id)
  RETURN CASE WHEN found IS NOT NULL THEN found ELSE
  @refuse('does not know this ' + @noun +
@why_unknown(@id, @mayBeInALink)) END AS @name
}

//: look_up_node(id, name)
@look_up(@id, @name, 'node', false)

//: node_label(element)
CASE @element.kind WHEN @NODE THEN @element.label
ELSE @refuse('has this node as a part of a link, not as a node') END

//: node
//: Gives `node`, the label of $node.
@look_up_node($node, known)
WITH index, @node_label(known) AS node

//: element
@look_up($element, element, 'element', index.linkQuery)

//: link_of_kinds(kinds)
//: Gives `element`, which stands for $link.
@look_up($link, known, CASE WHEN index.linkQuery THEN 'link' ELSE 'relationship' END, index.linkQuery)
WITH index, CASE WHEN known.kind IN @kinds THEN known
                 WHEN known.kind = @NODE THEN @refuse('has this as a node, not a link; ask for its outage')
                 ELSE @refuse('has this in several links; ask for its outage') END AS element

//: with_degradations
WITH CASE WHEN index.noDegradations IS NULL THEN index
     ELSE @refuse('has no degradations, as ' + index.noDegradations) END AS index

//: link
//: Gives `link`, the label of $link with its degradation.
@with_degradations
@link_of_kinds([@LINK])
WITH index, element.label AS link
