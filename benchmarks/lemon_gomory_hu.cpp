// Reads "nodes source" and then "a b capacity" lines. Prints the seconds that LEMON takes for a
// Gomory-Hu tree, and the sum of all nodes' mincuts to the source.
#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <iostream>

int main() {
  using Graph = lemon::SmartGraph;
  Graph graph;
  Graph::EdgeMap<int> capacities(graph);
  int nodes, source, a, b, capacity;
  std::cin >> nodes >> source;
  for (int node = 0; node < nodes; ++node) graph.addNode();
  while (std::cin >> a >> b >> capacity)
    capacities[graph.addEdge(graph.nodeFromId(a), graph.nodeFromId(b))] = capacity;

  auto start = std::chrono::steady_clock::now();
  lemon::GomoryHu<Graph> tree(graph, capacities);
  tree.run();
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

  long long sum = 0;
  for (int node = 0; node < nodes; ++node)
    if (node != source) sum += tree.minCutValue(graph.nodeFromId(source), graph.nodeFromId(node));
  std::cout << seconds.count() << ' ' << sum << '\n';
}
