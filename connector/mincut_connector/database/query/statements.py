"""The Cypher that the client runs: the plain queries, with four of their fragments replaced.

The client finds the generation and the labels first, and passes them in. It takes amounts as units, since a
float holds only 15 digits. It has by then ruled out every fault but damage. So a query that still meets one
divides by zero, which the client can tell by the error's code.
"""

from functools import cache

from mincut_connector.cypher_files import expanded, outlines

DAMAGE_CODE = "Neo.ClientError.Statement.ArithmeticError"

_REPLACEMENTS = """\
//: index
WITH $generation AS index
//: look_up(id, name, noun, mayBeInALink)
WITH *, @id AS @name
//: amount_in(units, decimals)
@units
//: raise(message)
date({year: size(@message) / 0})
"""

_OWN_STATEMENTS = {
    "generation": "@find_index RETURN index, fault",
    "page": "@index @page(page, $id) RETURN properties(page)",
    "labels": """@index UNWIND $batch.ids AS id
        CALL (index, id) {\n@checked_label(id)\nRETURN found } RETURN id, found""",
    "numbered": "@index UNWIND $numbers AS k @page_of_label(k) RETURN k, @label_in_page(k)",
    "group_name": "RETURN @group_name($value)",
}


@cache
def statement(name: str) -> str:
    """Return the text of a plain query as the client runs it, or of one of the client's own statements."""
    return expanded(_OWN_STATEMENTS.get(name) or outlines()[name], _REPLACEMENTS)
