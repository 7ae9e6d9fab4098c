"""Each question to the plugin, with the parameters of its plain twin."""

from mincut_connector.cypher_files import outlines


def key(node):
    return f"coalesce({node}.name, {node}.ip)"


NODES = f"YIELD node, connectivity RETURN {key('node')}, connectivity"
OUTAGE = f"YIELD node, before, after RETURN {key('node')}, before, after"
SHORTAGE = f"YIELD node, demand, before, after RETURN {key('node')}, demand, before, after"
# The rows are those of the plain queries, but that dependencies and risks give elementIds.
CALLS = {
    "affects": "RETURN mincut.affects($index, link, node)",
    "connectivity": "RETURN mincut.connectivity($index, node)",
    "degradation": f"CALL mincut.degradation($index, link) {NODES}",
    "dependencies": "CALL mincut.dependencies($index, node) YIELD link RETURN elementId(link)",
    "failure": f"CALL mincut.failure($index, link) {NODES}",
    "firm": "RETURN mincut.firm($index, node), mincut.firm($index, node, true)",
    "groupOutage": f"CALL mincut.groupOutage($index, $property, $value) {OUTAGE}",
    "groupShortage": f"CALL mincut.groupShortage($index, $property, $value) {SHORTAGE}",
    "impact": "RETURN mincut.impact($index, link)",
    "indexes": "CALL mincut.indexes() YIELD name, nodes, links, syncedAt RETURN name, nodes, links, syncedAt",
    "insertion": f"CALL mincut.insertion($index, a, b) {NODES}",
    "knows": "RETURN mincut.knows($index, element)",
    "outage": f"CALL mincut.outage($index, element) {OUTAGE}",
    "risks": "CALL mincut.risks($index, node) YIELD element, after RETURN elementId(element), after",
    "shortage": f"CALL mincut.shortage($index, element) {SHORTAGE}",
    "unserved": "RETURN mincut.unserved($index, element)",
}
assert CALLS.keys() == outlines().keys()


def call(query, parameters):
    """The statement that finds the elements among these parameters, and asks the plugin."""
    matches = [f"MATCH ({name}) WHERE elementId({name}) = ${name}" for name in ("node", "a", "b")]
    matches = [match for match in matches if match.rpartition("$")[2] in parameters]
    for name in sorted(parameters.keys() & {"link", "element"}):
        matches.append(f"""
            OPTIONAL MATCH (n) WHERE elementId(n) = ${name}
            OPTIONAL MATCH ()-[r]->() WHERE elementId(r) = ${name}
            WITH *, coalesce(n, r) AS {name}""")
    return " ".join([*matches, CALLS[query]])


def plugin(graph, query, index="net", **parameters):
    return graph.run(call(query, parameters), index=index, **parameters)


def plain(graph, query, index="net", **parameters):
    return graph.plain(query, index, **parameters)


BOTH = (plain, plugin)


def rows_of(outage):
    """An outage of the client's as Cypher's sorted rows."""
    return sorted([node, outage.before(node), after] for node, after in outage.items())
