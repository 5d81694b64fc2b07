#include "tests/engine/graphs.h"

namespace furlong::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Formats = WithDatabase;

TEST_F(Formats, DimacsAndPace) {
  EXPECT_THAT(lines("c roads\np sp 3 2\na 1 2 7\nc more\na 2 1 0\n"), ElementsAre("1>2 7", "2>1 0", "3"));
  EXPECT_THAT(lines("p edge 2 1\ne 1 2\ne 2 1\n"), ElementsAre("1-2 1", "2-1 1"));
  EXPECT_THAT(lines("c x\np tw 3 2\n1 2\n2 3\n"), ElementsAre("1-2 1", "2-3 1"));
  EXPECT_THAT(notes_, HasSubstr("read as pace"));
  EXPECT_THAT(lines("p sp 2 1\na 1 2 7\n", with([](auto& o) { o.direction = Direction::undirected; })),
              ElementsAre("1-2 7"));
  EXPECT_THAT(lines("c a 2\np q 3\n"), ElementsAre("c-a 2", "p-q 3"));
  expect_refused("p sp 3 2\na 1 2 1\na 2 9 1\n", ":3:", "vertex 9 is out of range");
  expect_refused("p sp 3 2\na 1 2 1\na 2 3\n", ":3:", "no length");
  expect_refused("p sp 3 2\na 1 2 1\n", ":2:", "claims 2 edges");
  expect_refused("p tw 4 1\n1 2\n3 4\n", ":3:", "2 different");
  expect_refused("p sp 4000000000 1\na 1 2 1\n", ":1:", "above the limit", {}, ErrorCode::limit);
  expect_refused("p sp 900000000 1\na 1 900000000 1\n", ":", "900000000 vertices for 1 edges", {}, ErrorCode::limit);
  expect_refused("p sp 2 1\na 1 2 1\n", ":", "are for tables", with([](auto& o) { o.columns = {"1", "2"}; }));
}

TEST_F(Formats, Metis) {
  const ReadOptions metis = with([](auto& o) { o.format = "metis"; });
  EXPECT_THAT(lines("% x\n4 2\n2 \n1 4\n\n2\n"), ElementsAre("1-2 1", "2-4 1", "3"));
  EXPECT_THAT(lines("2 1 011 2\n5 6 2 9\n7 8 1 9\n"),
              ElementsAre("1-2 9", "1 weight=5 weight2=6", "2 weight=7 weight2=8"));
  EXPECT_THAT(lines("3 1\n2\n1\n"), ElementsAre("1-2 1", "3"));
  EXPECT_THAT(lines("3 2\n2 1\n1 3\n"), ElementsAre("3-2 1", "2-1 1", "1-3 1"));
  expect_refused("3 2\n2\n1 3\n1\n", ":4:", "vertex 3 lists 1, which does not list it back", metis);
  expect_refused("2 1\n2\n1\n1\n", ":4:", "one more", metis);
  expect_refused("3 3\n2 3\n", ":2:", "cut off", metis);
}

TEST_F(Formats, MatrixMarket) {
  EXPECT_THAT(lines("%%MatrixMarket matrix coordinate real general\n% x\n2 2 2\n1 2 1.5e0\n2 2 0\n"),
              ElementsAre("1>2 1.5", "2>2 0"));
  EXPECT_THAT(lines("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n"), ElementsAre("2-1 1", "3"));
  EXPECT_THAT(lines("%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 4\n"),
              ElementsAre("2>1 4", "1>2 -4"));
  EXPECT_THAT(lines("%%MatrixMarket matrix array real general\n2 2\n0\n3\n4\n0\n"), ElementsAre("2>1 3", "1>2 4"));
  expect_refused("%%MatrixMarket matrix coordinate real general\n2 3 0\n", ":2:", "square");
  expect_refused("%%MatrixMarket matrix coordinate complex general\n2 2 0\n", ":1:", "--unweighted");
  expect_refused("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n", ":3:", "no value");
  expect_refused("%%MatrixMarket matrix array real symmetric\n2 2\n1\n", ":3:", "cut off");
}

TEST_F(Formats, Pajek) {
  EXPECT_THAT(lines("*Vertices 2\n 1 \"Le Havre\" 0.1 0.2 box\n*Arcs\n*Edges\n1 2 0.5 c Red\n"),
              ElementsAre("1-2 0.5", "1 label=Le Havre x=0.1 y=0.2"));
  EXPECT_THAT(lines("*Network n\n*vertices 3\n*Edgeslist\n1 2\n*Arcs :1 \"likes\"\n2 3 4\n*Partition p\n*Vertices 3\n"),
              ElementsAre("1>2 1", "2>1 1", "2>3 4 relation=likes"));
  EXPECT_THAT(lines("*Vertices 3 1\n*Matrix\n0 7\n"), ElementsAre("1-3 7", "2"));
  expect_refused("*Vertices 2\n*Edges\n1 3\n", ":3:", "out of range");
  expect_refused("*Vertices 2\n*Matrix\n0 1 1\n", ":3:", "3 of 4 cells");
  expect_refused("*Vertices 2\n*Edgs\n1 2\n", ":2:", "unknown section");
}

TEST_F(Formats, Gml) {
  EXPECT_THAT(lines("Creator \"me\"\ngraph\n[\n edge [ source 1 target 02 weight 2.5 ] # late\n node [ id 1 label "
                    "\"K&ouml;ln &#8364; &x\" graphics [ x 4 ] ]\n"
                    " node [ id 02 ] directed 1 ]"),
              ElementsAre("1>02 2.5", "1 graphics.x=4 label=Köln € &x"));
  EXPECT_THAT(lines("graph [ node [ id 1 ] edge [ source 1 target 1 value 3 ] ]"), ElementsAre("1-1 1 value=3"));
  EXPECT_THAT(notes_, HasSubstr("--weight could take lengths from 'value'"));
  expect_refused("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", ":3:", "no node has that id");
  expect_refused("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", ":3:", "two nodes");
  expect_refused("graph [\nnode [ label \"x\" ] ]", ":2:", "no id");
  expect_refused("graph [\nnode [ id 1 ]\n", ":2:", "never closed");
  expect_refused("graph [ node [ id 1 ]\nedge [ source 1 target 1 weight NAN ] ]", ":2:", "'NAN'");
}

TEST_F(Formats, Graphml) {
  const std::string keys = R"(<?xml version="1.0" encoding="ISO-8859-1"?><!-- <graph> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">
<key id="w" for="edge" attr.name="weight"><default>4</default></key><key id="c" for="node" attr.name="colour"/>
)";
  EXPECT_THAT(
      lines(keys +
            "<graph edgedefault='undirected'><edge source='a' target='\xe4'><data key='w'> 2 </data></edge>"
            "<node id='a'><data key='c'>R &amp; <![CDATA[<B>]]></data></node>"
            "<node id='\xe4'><data key='g'><y:Shape><y:NodeLabel>Drawn<y:Model/></y:NodeLabel></y:Shape></data></node>"
            "<edge source='a' target='a' directed='true'/></graph></graphml>"),
      ElementsAre("a>ä 2", "ä>a 2", "a>a 4", "a colour=R & <B>", "ä label=Drawn"));
  expect_refused(keys + "<graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
                 ":5:", "no node has that id");
  expect_refused(keys + "<graph><node/></graph></graphml>", ":4:", "no id");
  expect_refused(keys + "<graph><node id='a'></graph></graphml>", ":4:", "mismatch");
  expect_refused(keys + "<graph><node id='a'/>", ":4:", "cut off");
  expect_refused(keys + "<graph><hyperedge/></graph></graphml>", ":4:", "hyperedge");
}

TEST_F(Formats, Dot) {
  EXPECT_THAT(lines("/* x */ digraph G { node [shape=box]; a -> {b \"c d\"} [weight=2]; \"%1\" [label=\"\\\"q\\\"\", "
                    "shape=\"\"] }"),
              ElementsAre("a>b 2", "a>c d 2", "a shape=box", "b shape=box", "c d shape=box", "%1 label=\"q\""));
  EXPECT_THAT(lines("strict graph {\na -- b -- c; b -- a\n}\n"), ElementsAre("a-b 1", "b-c 1"));
  expect_refused("graph {\na -- b\na -> c }", ":3:", "syntax error");
  expect_refused("graph {\n\"a -- b }\n", ":", "syntax error");
  expect_refused("graph {\na -- b [weight=x]\nc }", ":2:", "'x'");
  expect_refused("graph { a -- 1e5 }", ":1:", "put it in quotes");
  expect_refused("graph { a /* b }", ":1:", "never closed");
  expect_refused("graph " + std::string(200'000, '{'), ":1:", "nested deeper", {}, ErrorCode::limit);
  std::string many;
  for (int i = 0; i < 30'000; ++i) many += " " + std::to_string(i);
  expect_refused("graph { {" + many + "} -- {" + many + "} }", ":1:", "expand", {}, ErrorCode::limit);
  expect_refused("graph { a } graph { b }", ":", "2 graphs");
  EXPECT_THAT(lines("graph { x }"), ElementsAre("x"));
}

TEST_F(Formats, NodeLinkJson) {
  EXPECT_THAT(
      lines(R"({"links": [{"source": [0, 1], "target": "b", "weight": 0.10, "x": null}], "graph": {"nodes": [1]},
                        "nodes": [{"id": [0, 1], "at": {"x": ["s", true]}}, {"id": "b"}], "directed": true})"),
      ElementsAre("[0,1]>b 0.1", R"([0,1] at={"x":["s",true]})"));
  EXPECT_THAT(lines(R"({"nodes": [{"name": "p"}, {}], "edges": [{"source": 0, "target": 1}]})"),
              ElementsAre("0-1 1", "0 name=p"));
  expect_refused("{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": 2}]}",
                 ":2:", "no node has that id");
  expect_refused("{\"nodes\": [{\"id\": 1},\n{\"id\": nil}]}", ":2:", "malformed");
  expect_refused("{\"nodes\": [{\"id\": 1}", ":1:", "end of input");
  expect_refused(R"({"vertices": []})", ":1:", "no node-link graph");
}

TEST_F(Formats, Newick) {
  EXPECT_THAT(lines("[note]((a_1:0.1,'b''s; (x)':2e-1)95:1[&&NHX:S=ape:B=9],\n(c,c)Pan:0.5[88],Homo "
                    "sapiens[&rate=1,hpd={1,2}]:3):7;"),
              ElementsAre("@0-@1 1", "@1-a_1 0.1", "@1-b's; (x) 0.2", "@0-Pan 0.5", "Pan-@5 1", "Pan-@6 1",
                          "@0-Homo sapiens 3", "@1 B=9 S=ape support=95", "Pan support=88", "@5 label=c", "@6 label=c",
                          "Homo sapiens hpd={1,2} rate=1"));
  EXPECT_THAT(notes_, HasSubstr("2 of 7 edges have no length"));
  const Graph graph = read("(1,(2,@0)'99.0:g__Pan')100;\n(,x);");
  EXPECT_EQ(graph.info().components, 2);
  EXPECT_EQ(graph.lca(graph.vertex("2"), graph.vertex("@4")), graph.vertex("g__Pan"));
  EXPECT_EQ(graph.parent(graph.vertex("x")), graph.vertex("@5"));
  EXPECT_EQ(read(std::string(300'000, '(') + "a" + std::string(300'000, ')') + ";").info().vertices, 300'001);
  expect_refused("((a:1,b:2):1,c:3;", ":1:17:", "still open");
  expect_refused("(a,\nb:x);", ":2:", "'x'");
  expect_refused("(a,b));", ":1:6:", "outside all parentheses");
  expect_refused("(a,'b);\n", ":1:", "never closed");
}

TEST_F(Formats, Nexus) {
  EXPECT_THAT(lines("#NEXUS\nBEGIN TAXA; TAXLABELS 'a;b' c; END;\nbegin trees; [x]\n translate 1 'a;b', 2 c;\n tree * "
                    "best = [&R] (1:1,2:2)1;\nend;"),
              ElementsAre("@0-a;b 1", "@0-c 2", "@0 support=1 tree=best"));
  expect_refused("#NEXUS\nbegin data; end;", ":2:", "no tree");
  expect_refused("#NEXUS\nbegin trees;\ntree t (a,b);", ":3:", "expected '='");
}

TEST_F(Formats, TheSuffixHelpsOnlyWhereTheContentDoesNot) {
  EXPECT_THAT(lines_of(read("a;", {}, "one.nwk")), ElementsAre("a"));
  EXPECT_THAT(lines_of(read("p tw 2 1\n1 2\n", {}, "misnamed.gml")), ElementsAre("1-2 1"));
  EXPECT_THAT([&] { read("1 2\n2 3\n5 1\n", {}, "pairs.graph"); },
              Fails(ErrorCode::bad_input, "the suffix says metis; --format"));
  EXPECT_EQ(default_graph_name("maps/NY.v2.gr.XZ"), "NY.v2");
  EXPECT_EQ(default_graph_name("-"), "graph");
}

class Export : public WithDatabase {
 protected:
  std::string text_of(const Graph& graph, std::string_view format) {
    std::string text;
    dropped_.clear();
    write_graph(
        graph, format, [&](std::string_view piece) { text += piece; },
        [&](std::string_view note) { dropped_.append(note).append("\n"); });
    return text;
  }

  // A star of awkward names, with one vertex apart.
  Graph awkward(Direction direction, bool vertex_properties, bool edge_properties) {
    const Lines names{"plain", "a b",      " padded ",      "tab\there", "line\nbreak", "\"quoted\"",
                      "it's",  "=SUM(A1)", "'=x",           "-5",        "+1(2)",       "#tag",
                      "%1",    "a,b;c|d",  "back\\slash\\", "\\N",       "<b>&amp;",    "(x):[y]",
                      "{z}",   "007",      "source",        "--- ",      "東京",        std::string(20'000, 'x')};
    GraphBuilder builder(direction);
    for (size_t i = 1; i < names.size(); ++i) {
      const size_t edge = builder.add_edge(names[0], names[i], Distance(static_cast<int64_t>(i) * 1001 - 2002, -3));
      if (edge_properties) builder.set_edge_property(edge, i % 2 == 0 ? "note" : "a \"key\"", names[i]);
      if (vertex_properties) builder.set_vertex_property(i, "note", names[names.size() - i]);
    }
    builder.add_vertex("all alone");
    return build(std::move(builder), "original");
  }

  std::string dropped_;
};

TEST_F(Export, RoundTripsAllThatEachFormatHolds) {
  for (const std::string format : {"edges", "csv", "graphml", "dot", "json", "newick"}) {
    for (const Direction direction : {Direction::undirected, Direction::directed}) {
      if (format == "newick" && direction == Direction::directed) continue;
      const bool holds_all = format == "graphml" || format == "dot" || format == "json";
      const Graph graph = awkward(direction, holds_all, holds_all || format == "csv");
      EXPECT_EQ(lines(text_of(graph, format)), lines_of(graph)) << format;
      EXPECT_EQ(dropped_, "") << format;
    }
  }
  for (const char* text : {"p sp 3 2\na 3 1 0.5\na 1 3 1\n", "p edge 2 1\ne 2 1\n", "p edge 2 1\ne 1 2 7\n"})
    EXPECT_EQ(text_of(read(text), "dimacs"), text);
  for (const char* text : {"((a:1,a:2)95:0.5[&&NHX:S=ape],b:1)root;\n(x:1)7[&&NHX:ND=7];\n"})
    EXPECT_EQ(text_of(read(text), "newick"), text);
}

TEST_F(Export, SaysWhatItDropsAndKeepsFormulasInert) {
  const Graph graph = awkward(Direction::directed, true, true);
  EXPECT_THAT(text_of(graph, "csv"),
              testing::AllOf(HasSubstr(",\"'=SUM(A1)\","), HasSubstr(",\"'+1(2)\","), HasSubstr(",-5,")));
  EXPECT_EQ(dropped_, "this format drops the vertex properties 'note'\n");
  text_of(graph, "dimacs");
  EXPECT_THAT(dropped_, testing::AllOf(HasSubstr("edge properties"), HasSubstr("names")));
  text_of(graph, "newick");
  EXPECT_THAT(dropped_, HasSubstr("direction"));

  const Graph clashing = read("source,target,weight,km\na,b,9,2\n", with([](auto& o) { o.weight = "km"; }));
  for (const char* format : {"csv", "graphml", "dot", "json"})
    EXPECT_THAT(lines(text_of(clashing, format)), ElementsAre("a-b 2 edge_weight=9"));
  EXPECT_THAT([&] { text_of(read("a b\nb a\n"), "newick"); }, Fails(ErrorCode::unsupported));
  EXPECT_THAT([&] { text_of(read("a\1 b\n"), "graphml"); }, Fails(ErrorCode::unsupported));
  EXPECT_THAT([&] { text_of(graph, "png"); }, Fails(ErrorCode::bad_input));
}

class Lists : public WithDatabase {
 protected:
  void read_pairs_of(std::string_view text) {
    asked_.clear();
    read_pairs(scratch_.file("pairs", text), graph_, [&](std::span<const VertexPair> pairs) {
      for (const VertexPair& pair : pairs) asked_.push_back(graph_.name(pair.from) + ">" + graph_.name(pair.to));
    });
  }

  Graph graph_ = read("source,target\na,b\nNew York,\"x,y\"\n\"tab\there\",Köln\n");
  Lines asked_;
};

TEST_F(Lists, PairsAreSplitLineByLine) {
  read_pairs_of("a b\r\nNew York\tx,y\n\n# note\n New York , a\n\"x,y\" b\nb;a\ntab\\there\tK\xf6ln");
  EXPECT_THAT(asked_, ElementsAre("a>b", "New York>x,y", "New York>a", "x,y>b", "b>a", "tab\there>Köln"));
  read_pairs_of("My trips\n\nnote,To,From\nfar,a,b\n");
  EXPECT_THAT(asked_, ElementsAre("b>a"));
  EXPECT_THAT([&] { read_pairs_of("a b\nb a\na Kln\nb b\n"); },
              Fails(ErrorCode::not_found, "pairs:3: graph 'g' has no vertex 'Kln'"));
  EXPECT_THAT(asked_, ElementsAre("a>b", "b>a"));
  EXPECT_THAT([&] { read_pairs_of("p q\na b\n"); }, Fails(ErrorCode::not_found, "pairs:1:"));
  EXPECT_THAT([&] { read_pairs_of("a b\nNew York a\n"); }, Fails(ErrorCode::bad_input, "pairs:2: expected two names"));
  EXPECT_THAT([&] { read_pairs_of("a\n"); }, Fails(ErrorCode::bad_input, "pairs:1: expected two names"));
}

TEST_F(Lists, VerticesAndUpdates) {
  EXPECT_THAT(read_vertices(scratch_.file("list", "name\nx,y\n\n\"New York\"\n"), graph_),
              ElementsAre(graph_.vertex("x,y"), graph_.vertex("New York")));
  const auto updated = [&](std::string_view text) {
    return lines_of(database_.update("g", read_update(scratch_.file("update", text))));
  };
  EXPECT_THAT(updated("# x\r\n- \"New York\"\n-\ttab\\there\n+ b c 1,5\n\"=\";a;b;0,25\n+,c,d e\n+ -5\n- c b\n"),
              ElementsAre("a-b 0.25", "c-d e 1", "x,y", "Köln", "-5"));
  EXPECT_THAT([&] { updated("+ p q\n- no where\n"); }, Fails(ErrorCode::not_found, "update:2:"));
  for (const char* line : {"* a b", "= a b", "- a b 1", "+ a b c", "+", "+a b"})
    EXPECT_THAT([&] { updated(line); }, Fails(ErrorCode::bad_input, "update:1:")) << line;
  EXPECT_FALSE(database_.graph().find("p"));
}

}  // namespace
}  // namespace furlong::test
