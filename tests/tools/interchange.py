"""Other programs read what Furlong writes, and Furlong reads what they write. Usage: interchange.py PROGRAM"""
import json
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import igraph
import networkx as nx

PROGRAM = sys.argv.pop(1)
NAMES = ["plain", "two words", 'say "hi"', "tab\there", "line\nbreak", "=1+1", "<&>", "Köln"]


def random_dot(chance: random.Random) -> str:
    """A graph that uses all of the DOT grammar."""
    kind, arrow = chance.choice([("graph", "--"), ("DiGraph", "->")])
    strict = chance.choice(["", "strict"])
    edge_keys = ("color", "style" if strict else "key")

    def some(part, joint, least, most):
        return joint.join(part() for _ in range(chance.randint(least, most)))

    def name():
        return chance.choice(["a", '"a"', "b_1", "-.5", "7", '"c" + " d"', "<e<i>f</i>>", '"g\\"h"', '"i\\\nj"', "ü"])

    def attributes(keys=("color", "style")):
        return some(lambda: "[" + some(lambda: f"{chance.choice(keys)}={name()}", chance.choice(",; "), 0, 2) + "]",
                    "", 1, 2)

    def operand(depth):
        if depth < 3 and chance.random() < 0.3:
            return chance.choice(["", "subgraph", "subgraph s", "subgraph t"]) + body(depth + 1)
        return some(lambda: name() + chance.choice(["", "", ":p", ":p:n"]), ", ", 1, 2)

    def statement(depth):
        return chance.choice([
            lambda: chance.choice(["node", "edge", "graph"]) + attributes(),
            lambda: "rank = same /* x */",
            lambda: operand(depth) + attributes(),
            lambda: some(lambda: operand(depth), f" {arrow} ", 2, 3) + " // y",
            lambda: some(lambda: operand(depth), f" {arrow} ", 2, 2) + attributes(edge_keys),
        ])()

    def body(depth):
        return " {" + some(lambda: statement(depth) + chance.choice(["\n", "\n;"]), "", 0, 4) + "}"

    return f"{strict} {kind} g {{ a {body(0)} {statement(0)}\n}}"


class Interchange(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.graph = nx.DiGraph()
        for i, name in enumerate(NAMES):
            self.graph.add_edge(name, NAMES[i - 1], weight=i / 4, kind=name)
        self.load(nx.write_graphml)

    def furlong(self, command, *arguments):
        return subprocess.check_output([PROGRAM, command, self.folder / "db", *arguments], stderr=subprocess.DEVNULL)

    def load(self, write):
        write(self.graph, self.folder / "in")
        self.furlong("build", self.folder / "in", "--replace")

    def export(self, name):
        (self.folder / "out").write_bytes(self.furlong("export", "--format", name))
        return str(self.folder / "out")

    def expect(self, edges):
        ends = tuple if self.graph.is_directed() else frozenset
        self.assertCountEqual([(ends((u, v)), length) for u, v, length in edges],
                              [(ends((u, v)), length) for u, v, length in self.graph.edges(data="weight")])

    def test_graphml(self):
        read = nx.read_graphml(self.export("graphml"))
        self.assertCountEqual(read.edges(data=True), self.graph.edges(data=True))
        other = igraph.Graph.Read_GraphML(self.export("graphml"))
        self.assertEqual((other.is_directed(), other.es["kind"]), (True, [d for *_, d in read.edges(data="kind")]))

    def test_node_link_json(self):
        self.load(lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))))
        self.expect(nx.node_link_graph(json.loads(Path(self.export("json")).read_text())).edges(data="weight"))

    def test_what_else_networkx_writes(self):
        def as_json(convert):
            return lambda graph, path: path.write_text(json.dumps(convert(graph)))

        def as_matrix(graph, path):
            rows = [[u, *(graph.get_edge_data(u, v, {"weight": 0})["weight"] for v in graph)] for u in graph]
            path.write_text("".join(",".join(map(str, row)) + "\n" for row in [["", *graph], *rows]))

        for directed in (True, False):
            self.graph = nx.relabel_nodes(nx.gnm_random_graph(12, 30, seed=1, directed=directed), "v{}".format)
            nx.set_edge_attributes(self.graph, {edge: i / 4 + 1 for i, edge in enumerate(self.graph.edges)}, "weight")
            for write in (nx.write_gexf, as_matrix, *map(as_json, (nx.cytoscape_data, nx.adjacency_data,
                                                                   nx.to_dict_of_dicts))):
                self.load(write)
                read = nx.node_link_graph(json.loads(self.furlong("export", "--format", "json")))
                self.assertEqual(read.is_directed(), directed)
                self.expect(read.edges(data="weight"))

    def test_dot(self):
        drawn = json.loads(subprocess.check_output(["dot", "-Tdot_json", self.export("dot")]))
        names = [node["name"] for node in drawn["objects"]]
        self.expect([(names[e["tail"]], names[e["head"]], float(e["length"])) for e in drawn["edges"]])

    def test_dot_is_read_as_graphviz_reads_it(self):
        keys = ["color", "style", "tailport", "headport"]
        script = ('N { printf("%s|%s|%s\\n", name, aget($, "color"), aget($, "style")) } E { printf("%s|%s'
                  + "|%s" * len(keys) + '\\n", tail.name, head.name'
                  + "".join(f', aget($, "{k}")' for k in keys) + ") }")
        for seed in range(60):
            text = random_dot(random.Random(seed))
            self.load(lambda _, path: path.write_text(text))
            ours = json.loads(self.furlong("export", "--format", "json"))
            lines = ["|".join(node.get(key, "") for key in ["id", *keys[:2]]) for node in ours["nodes"]]
            lines += ["|".join(link.get(key, "") for key in ["source", "target", *keys]) for link in ours["links"]]
            theirs = subprocess.check_output(["gvpr", "-q", script, self.folder / "in"], text=True)
            self.assertCountEqual(lines, theirs.splitlines(), text)

    def test_edge_lists_and_the_formats_that_number_vertices(self):
        self.graph = nx.relabel_nodes(self.graph.to_undirected(), {name: f"v{i}" for i, name in enumerate(NAMES)})
        for write in (nx.write_edgelist, nx.write_weighted_edgelist):
            self.load(write)
            self.expect(nx.read_weighted_edgelist(self.export("edges")).edges(data="weight"))
        self.assertEqual(sum(igraph.Graph.Read_Ncol(self.export("edges")).es["weight"]), self.graph.size("weight"))
        nx.set_edge_attributes(self.graph, "road", "kind")
        for write in (nx.write_gml, nx.write_pajek):
            self.load(write)
            expected = nx.dijkstra_path_length(self.graph, "v1", "v5")
            self.assertEqual(float(self.furlong("distance", "v1", "v5")), expected)


unittest.main()
