"""The layers of one step: the path of skeleton nodes from the flow's start out to the edge of its region.

The region falls into the strongly connected components of the residual graph. A component is *terminal* if it
holds a vertex of the step's level. It is a *cycle node* if it is also a mincut by itself, as the nodes on a
cycle of a cactus are. Cycle nodes that pass all their flow straight on to each other form a run.

A layer is one terminal component, or else a cycle of one or two runs. Any other component is stretched from
the layer ``low`` to the layer ``high``.
"""

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.regions import OUTSIDE, Region, component_of
from mincut_oracle.kernels.jit import helper
from mincut_oracle.tables import NONE, Records, record_type

MANY = -2

COMPONENT = record_type(
    terminal="?",
    cycle_node="?",
    next="i4",  # the one terminal component, or OUTSIDE, that all its flow enters next; else MANY
    previous="i4",  # the cycle node before it in its run, or NONE
    low="i4",
    high="i4",
    slot="i4",  # a cycle node's place on its cycle
)


@helper
def find_layers(graph: Graph, region: Region, components: Records, count: int, level: int) -> int:
    """Fill in the components, and return the highest layer. The outside is one layer above that."""
    core = components[0]
    core.terminal, core.cycle_node, core.previous, core.low, core.high = True, False, NONE, 0, 0
    for number in range(count - 1, 0, -1):
        _link_cycle_nodes(graph, region, components, number, level)
    highest = 0
    for number in range(1, count):
        component = components[number]
        component.low = 0
        for position in range(region.begin[number], region.begin[number + 1]):
            member = graph.vertices[region.members[position]]
            for arc in range(member.begin, member.end):
                other = component_of(graph, region, graph.arcs[arc].head)
                if other < number:
                    component.low = max(component.low, components[other].low)
        if component.terminal and component.previous == NONE:
            component.low += 1
        highest = max(highest, component.low)
    for number in range(count - 1, 0, -1):
        component = components[number]
        component.high = component.low if component.terminal else highest + 1
        for position in range(region.begin[number], region.begin[number + 1]):
            member = graph.vertices[region.members[position]]
            for arc in range(member.begin, member.end):
                other = component_of(graph, region, graph.arcs[arc].head)
                if number < other < OUTSIDE:
                    component.high = min(component.high, components[other].high)
    return highest


@helper
def _link_cycle_nodes(graph: Graph, region: Region, components: Records, number: int, level: int) -> None:
    """Find whether a component is terminal and a cycle node, and join it to the next one of its run."""
    component = components[number]
    component.terminal, component.next, component.previous = False, NONE, NONE
    # Edges from lower components are saturated, and as much flow leaves as enters: so their residual
    # capacities add up to the capacity of the component's whole cut.
    capacity = 0
    for position in range(region.begin[number], region.begin[number + 1]):
        member = graph.vertices[region.members[position]]
        component.terminal |= member.lower_bound == unvisited(level)
        for arc in range(member.begin, member.end):
            other = component_of(graph, region, graph.arcs[arc].head)
            if other < number:
                capacity += graph.arcs[arc].residual
            elif other > number:
                target = other if other == OUTSIDE or components[other].terminal else components[other].next
                component.next = target if component.next == NONE or component.next == target else MANY
    component.cycle_node = component.terminal and capacity == level
    if component.cycle_node and 0 <= component.next < OUTSIDE and components[component.next].cycle_node:
        components[component.next].previous = number


@helper
def unvisited(level: int) -> int:
    """Return the label of an unvisited vertex of this level. One more makes it a sink for its own level."""
    return 2 * level


@helper
def is_visited(standing: int) -> bool:
    """Return whether a vertex with this label has been visited."""
    return standing & 1 == 1
