#include <archive.h>
#include <archive_entry.h>

#include "tests/engine/graphs.h"

namespace furlong::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using Tables = WithDatabase;
using Text = WithDatabase;

const Lines kRoutes{"Köln-São Paulo 1.5", "São Paulo-Oslo 2.25"};

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text)
    bytes.append({static_cast<char>(big_endian ? unit >> 8 : unit), static_cast<char>(big_endian ? unit : unit >> 8)});
  return bytes;
}

std::string compressed(std::string_view text, int filter) {
  std::string bytes(text.size() + 1000, '\0');
  size_t used = 0;
  archive* writer = archive_write_new();
  archive_entry* entry = archive_entry_new();
  archive_entry_set_filetype(entry, AE_IFREG);
  archive_write_add_filter(writer, filter);
  archive_write_set_format_raw(writer);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &used);
  archive_write_header(writer, entry);
  archive_write_data(writer, text.data(), text.size());
  archive_write_free(writer);
  archive_entry_free(entry);
  return bytes.substr(0, used);
}

TEST_F(Text, AsPeopleSaveItGivesOneGraph) {
  for (
      const std::string& form : {
          "source,target,weight\nKöln,São Paulo,1.5\nSão Paulo,Oslo,2.25\n"s,
          "\xef\xbb\xbfsource,target,weight\r\nKöln,São Paulo,1.5\r\nSão Paulo,Oslo,2.25"s,
          "source,target,weight\rKöln,São Paulo,1.5\rSão Paulo,Oslo,2.25\r"s,
          "from;to;length\nK\xf6ln;S\xe3o Paulo;1,5\nS\xe3o Paulo;Oslo;2,25\n"s,
          utf16(u"\ufeffsource\ttarget\tweight\r\nKöln\tSão Paulo\t1,5\r\nSão Paulo\tOslo\t2,25\r\n", false),
          utf16(u"source,target,weight\nKöln,São Paulo,1.5\nSão Paulo,Oslo,2.25\n", true),
          "Routes 2024\n\nsource,target,weight\nKöln,São Paulo,1.5\n,,\n  \nSão Paulo,Oslo,2.25\n\n\n"s,
          "Routes,,\nmade,today,\nSOURCE,Target,Weight,\nKöln,São Paulo,1.5,\nSão Paulo,Oslo,2.25,\n"s,
          "Weight, To, From\n1.5, \"São Paulo\", Köln\n2.25 , Oslo\u00a0, \"São Paulo\""s,
          "sep=|\n\"Source\"|\"Target\"|\"Distance (km)\"\n\"Köln\"|\"São Paulo\"|\"1.5\"\n---|---|---\nSão Paulo|Oslo|2.25\n"s,
          "# routes\nKöln \"São Paulo\"   1.5  # first\n\n\t\"São Paulo\" Oslo\t2.25\n"s,
          "Köln \"São Paulo\" 1,5\n\"São Paulo\" Oslo 2,25\n"s,
          "Köln\tSão Paulo\t1.5\nSão Paulo\tOslo\t2.25\n"s,
          "My routes\n\nKöln,São Paulo,1.5\nSão Paulo,Oslo,2.25\n"s,
      }) {
    EXPECT_EQ(lines(form), kRoutes) << form;
  }
}

TEST_F(Text, CharactersAndLineEndsMayStraddleBlocks) {
  for (size_t padding = 0; padding < 7; ++padding) {
    std::string text = "#" + std::string(padding, 'x') + "\r\n";
    for (int i = 0; i < 30'000; ++i) text += "\u20ac \u00e4\r\n";
    const Graph graph = read(text + "z\r\n");
    EXPECT_EQ(graph.info().vertices, 3);
    expect_refused(text + "a b c", ":30002:", "'c' is not a finite number");
  }
}

TEST_F(Text, AnEncodingIsNamedOrRefused) {
  EXPECT_THAT(lines("\xcc\xee\xf1\xea\xe2\xe0 b\n", with([](auto& o) { o.encoding = "windows-1251"; })),
              ElementsAre("Москва-b 1"));
  read("a b\nK\xf6ln b\n");
  EXPECT_THAT(notes_, HasSubstr("read as Windows-1252"));
  expect_refused("Köln a\nb c\nK\xf6ln b\n", ":3:", "0xf6 is not UTF-8");
  expect_refused("a\xff b\nKöln Düren\n", ":1:", "0xff is not UTF-8");
  EXPECT_THAT(lines("```csv\nfrom,to\na,b\n```\n"), ElementsAre("a-b 1"));
  EXPECT_EQ(read("```csv\nfrom,to\na,b\n```\n").info().vertices, 2);
  EXPECT_THAT(lines("```a b\n"), ElementsAre("```a-b 1"));
  expect_refused("a b\nc\0d e\n"s, ":2:", "NUL");
  expect_refused("a b\n", ":", "unknown encoding", with([](auto& o) { o.encoding = "klingon"; }));
  expect_refused("PK\3\4........", ":", "cut off");
  expect_refused(" \n\n", ":", "empty");
  EXPECT_THAT([&] { read_graph(scratch_ / "absent"); }, Fails(ErrorCode::not_found, "absent"));
}

TEST_F(Text, CompressedFilesAreReadAndCheckedWhateverTheirName) {
  std::string text;
  for (int i = 0; i < 40'000; ++i) text += std::to_string(i) + " " + std::to_string(i * 7919 % 40'000) + "\n";
  for (const int filter : {ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ, ARCHIVE_FILTER_ZSTD}) {
    SCOPED_TRACE(filter);
    const std::string bytes = compressed(text, filter);
    EXPECT_EQ(read_graph(scratch_.file("input", bytes)).edge_count(), 40'000);
    EXPECT_EQ(read_graph(scratch_.file("input", bytes + bytes)).edge_count(), 80'000);
    for (const size_t kept : {size_t{12}, bytes.size() / 2, bytes.size() - 3})
      expect_refused(bytes.substr(0, kept), ":", "cut off");
    expect_refused(compressed("", filter), ":", "empty");
  }
  std::string flipped = compressed(text, ARCHIVE_FILTER_GZIP);
  flipped[flipped.size() - 6] ^= 1;
  expect_refused(flipped, ":", "damaged");
}

TEST_F(Text, LimitsRefuseBombsAndEndlessLines) {
  std::string bomb;
  const std::string member = compressed(std::string(8 << 20, '#') + "\n", ARCHIVE_FILTER_GZIP);
  for (int i = 0; i < 1000; ++i) bomb += member;
  expect_refused(bomb, ":", "expands to more than 200 times", {}, ErrorCode::limit);
  expect_refused("a b\n" + std::string(65 << 20, 'x'), ":2:", "64 MiB", {}, ErrorCode::limit);
}

TEST_F(Tables, FindTheirColumnsByName) {
  EXPECT_THAT(lines("Name,Bus1,Bus2,Phases,Length\nL1,1,2,ABC,0.5\n"), ElementsAre("1-2 0.5 Name=L1 Phases=ABC"));
  EXPECT_THAT(notes_, HasSubstr("'Bus1' is the source, 'Bus2' the target, 'Length' the length"));
  EXPECT_THAT(lines("to_stop_id,from_stop_id,from_name,to_name\n1,2,x,y\n"),
              ElementsAre("2-1 1 from_name=x to_name=y"));
  EXPECT_THAT(lines("lat1,lat2,node1,node2\n5,6,a,b\n"), ElementsAre("a-b 1 lat1=5 lat2=6"));
  EXPECT_THAT(lines("u v cost\na b 2\n"), ElementsAre("a-b 2"));
  EXPECT_THAT(lines("Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Directed,3\nc,d,Undirected,4\n"),
              ElementsAre("a>b 2", "b>a 2", "b>c 3", "c>d 4", "d>c 4"));
  EXPECT_THAT(lines(":START_ID(Actor),role:string,:END_ID(Film),:TYPE\n1,Neo,2,in\n3,Ann,1,in\n"),
              ElementsAre("1>2 1 role=Neo type=in", "3>Film:1 1 role=Ann type=in"));
  EXPECT_THAT(lines("# Directed graph: x\n# FromNodeId\tToNodeId\tSign\n1\t2\t-1\n"), ElementsAre("1>2 1 Sign=-1"));
  expect_refused("leg1,leg2,arm1,arm2\n1,2,3,4\n", ":", "choose with --columns");
  expect_refused("id,cause,effect,when\n1,a,b,3\n2,c,d,4\n", ":", "Name them with --columns");
}

TEST_F(Tables, NeverTakeAThirdColumnUnderAnotherName) {
  const char* text = "station1,station2,line,time\n1,2,7,3\n2,3,7,4\n";
  EXPECT_THAT(lines(text), ElementsAre("1-2 1 line=7 time=3", "2-3 1 line=7 time=4"));
  EXPECT_THAT(notes_, HasSubstr("--weight could take lengths from 'line' and 'time'"));
  EXPECT_THAT(lines(text, with([](auto& o) { o.weight = "TIME"; })), ElementsAre("1-2 3 line=7", "2-3 4 line=7"));
  EXPECT_THAT(lines(text, with([](auto& o) {
                      o.columns = {"line", "1", "4"};
                    })),
              ElementsAre("7-1 3 station2=2", "7-2 4 station2=3"));
  EXPECT_THAT(lines("who,whom,since\na,b,1999\nb,c,2001\n"), ElementsAre("a-b 1 since=1999", "b-c 1 since=2001"));
  EXPECT_THAT(lines("a b 5\n", with([](auto& o) { o.unweighted = true; })), ElementsAre("a-b 1 column3=5"));
  expect_refused(text, ":", "those with numbers are 'line' and 'time'", with([](auto& o) { o.weight = "km"; }));
  expect_refused(text, ":", "--columns names 'stop'", with([](auto& o) { o.columns = {"stop", "line"}; }));
}

TEST_F(Tables, DataThatLooksLikeAHeaderStaysData) {
  EXPECT_THAT(lines("v1 v2\nv3 v4\n"), ElementsAre("v1-v2 1", "v3-v4 1"));
  EXPECT_THAT(lines("u v\nv w\n"), ElementsAre("u-v 1", "v-w 1"));
  EXPECT_THAT(lines("start end 4\n"), ElementsAre("start-end 4"));
  EXPECT_THAT(lines("a b\nsource target\ntarget c\n"), ElementsAre("a-b 1", "source-target 1", "target-c 1"));
  EXPECT_THAT(lines("a b\nc d\nparent child\n"), ElementsAre("a-b 1", "c-d 1", "parent-child 1"));
  EXPECT_THAT(lines("source,target\n#tag,b\n# a comment, really\n"), ElementsAre("#tag-b 1"));
  EXPECT_THAT(lines("a b knows\nb c likes\n"), ElementsAre("a-b 1 column3=knows", "b-c 1 column3=likes"));
  EXPECT_THAT(lines("\"(0, 0)\",\"(0, 1)\"\n"), ElementsAre("(0, 0)-(0, 1) 1"));
  EXPECT_THAT(lines("<http://a> <http://b>\n"), ElementsAre("<http://a>-<http://b> 1"));
}

TEST_F(Tables, ReadWhatOtherProgramsWrite) {
  EXPECT_THAT(lines("a b {'weight': np.float64(0.5), 'by': 'it\\'s, fast'}\nb c {}\n"),
              ElementsAre("a-b 0.5 by=it's, fast", "b-c 1"));
  EXPECT_THAT(lines("% asym weighted\n1 2 3 1262304000\n"), ElementsAre("1>2 3 column4=1262304000"));
  EXPECT_THAT(lines("source,target\n\"two\nlines\",\"say \"\"hi\"\"\"\n"), ElementsAre("two\nlines-say \"hi\" 1"));
  std::string tabs;
  for (int i = 0; i < 600; ++i) tabs += "1\t2\n";
  EXPECT_EQ(lines(tabs + "3 4\n").back(), "3-4 1");
}

TEST_F(Tables, NumbersAreReadAsWrittenOrRefusedAsAmbiguous) {
  EXPECT_THAT(lines("a\tb\t1,234\nb\tc\t1,234.5\n"), ElementsAre("a-b 1234", "b-c 1234.5"));
  EXPECT_THAT(lines("a;b;1.234\nb;c;1.234,5\nc;d;1 000\nd;e;\u22122\n"),
              ElementsAre("a-b 1234", "b-c 1234.5", "c-d 1000", "d-e -2"));
  EXPECT_THAT(lines("a;b;1,234\n"), ElementsAre("a-b 1.234"));
  EXPECT_THAT(lines("a\tb\t1,234\n", with([](auto& o) { o.decimal_mark = DecimalMark::comma; })),
              ElementsAre("a-b 1.234"));
  expect_refused("a\tb\t2\nb\tc\t1,234\n", ":2:", "--decimal");
  expect_refused("a;b;1,5\nb;c;2.5\n", ":2:", "decimal comma");
}

TEST_F(Tables, BadRowsAreRefusedWithTheirLine) {
  expect_refused("a b 1\nb c 2\nc d x2\nd e 1\n", ":3:", "'x2'");
  expect_refused("a b x\nb c 2\n", ":1:", "'x'");
  expect_refused("a b 1\nb c nan\n", ":2:", "'nan'");
  expect_refused("a b 1\nb c 1e999\n", ":2:", "out of range");
  expect_refused("source,target,weight\na,b,1\nTotal,,1\n", ":3:", "no target");
  expect_refused("source,target,weight\na,b,1,5\n", ":2:", "4 cells");
  expect_refused("source,target\na,b\n\"c,d\ne,f\n", ":3:", "never closed");
  expect_refused("a b 1\nb c 2\nc d 3\nd e", ":4:", "cut off");
  expect_refused("# Nodes: 4 Edges: 3\n1 2\n2 3\n", ":3:", "claims 3 edges");
  expect_refused("source,target\n", ":", "empty");
}

TEST_F(Tables, OfParentsKeepTheirRoots) {
  const auto root_of = [](const Graph& graph, std::string_view name) {
    Vertex v = graph.vertex(name);
    while (graph.parent(v)) v = *graph.parent(v);
    return graph.name(v);
  };
  const Graph graph = read("id,name,parent_id\n3,Cats,2\n2,Pets,\n4,Dogs,2\n9,Cars,NULL\n");
  EXPECT_EQ(graph.lca(graph.vertex("Cats"), graph.vertex("Dogs")), graph.vertex("Pets"));
  EXPECT_TRUE(graph.info().rooted && !graph.info().directed && graph.info().components == 2);
  ReadOptions upwards = with([](auto& o) { o.tree = TreeColumns::child_parent; });
  EXPECT_EQ(root_of(read("a b\nb c\n", upwards), "a"), "c");
  EXPECT_EQ(root_of(read("b c\na b\n", with([](auto& o) { o.tree = TreeColumns::parent_child; })), "c"), "a");
  EXPECT_EQ(root_of(read("b c\na b\n"), "c"), "b");
  expect_refused("a b\na c\n", ":2:", "another parent on line 1", upwards);
  expect_refused("a b\nb c\nc a\n", ":2:", "its own ancestor", upwards);
  upwards.root = "b";
  EXPECT_EQ(root_of(read("a b\nb c\n", upwards), "c"), "b");
  expect_refused("x y\n", ":", "--root names 'b'", upwards);
}

TEST_F(Tables, OfVerticesGiveProperties) {
  const auto described = [&](std::string_view table) {
    return with([&](auto& o) { o.vertices = scratch_.file("vertices", table); });
  };
  EXPECT_THAT(lines("1 2\n", described("Towns\r\n\r\nLabel;Id;Size\r\nK\xf6ln;1;\r\nBonn;3;1,5\r\n")),
              ElementsAre("1-2 1", "1 Label=Köln", "3 Label=Bonn Size=1,5"));
  EXPECT_THAT([&] { read("1 2\n", described("1,Oslo\n2,Rome\n")); }, Fails(ErrorCode::bad_input, "needs a header"));
  EXPECT_THAT([&] { read("1 2\n", described("id,label\n1,a\n,b\n")); }, Fails(ErrorCode::bad_input, "vertices:3:"));
}

}  // namespace
}  // namespace furlong::test
