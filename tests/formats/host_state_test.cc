// What a host program has set must not change a reading, and a reading must not change what the host has set.
#include <libxml/globals.h>
#include <libxml/parser.h>

#include <clocale>
#include <locale>
#include <thread>

#include "tests/engine/graphs.h"

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"  // hosts still call libxml2's old switches

namespace furlong::test {
namespace {

using testing::ElementsAre;
using HostState = WithDatabase;

// Turkish has a decimal comma, points between thousands, and an 'I' whose lower case is not 'i'.
class TurkishLocale {
 public:
  explicit TurkishLocale(const Scratch& scratch) {
    EXPECT_EQ(std::system(("localedef -i tr_TR -f ISO-8859-9 " + scratch / "tr").c_str()), 0);
    setenv("LOCPATH", scratch.path().c_str(), 1);
    EXPECT_NE(std::setlocale(LC_ALL, "tr"), nullptr);
    std::locale::global(std::locale(std::locale::classic(), new Grouping));
    unsetenv("LOCPATH");
  }
  ~TurkishLocale() { std::locale::global(std::locale::classic()); }

 private:
  struct Grouping : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
};

TEST_F(HostState, TheLocaleChangesNoNumberAndNoKeyword) {
  const TurkishLocale locale(scratch_);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  for (const char* text : {
           R"({"DIRECTED": true, "LINKS": [{"source": 1, "target": 2, "WEIGHT": 1234.5}]})",
           "DIGRAPH { 1 -> 2 [WEIGHT=1234.5] }",
           "graph [ DIRECTED 1 node [ ID 1 ] node [ ID 2 ] edge [ source 1 target 2 WEIGHT 1.2345e3 ] ]",
           "*VERTICES 2\n*ARCS\n1 2 1234.5\n",
           "%%MatrixMarket MATRIX COORDINATE real general\n2 2 1\n1 2 1234.5\n",
           "ORIGIN,DESTINATION,DISTANCE,Type\n1,2,1234.5,DIRECTED\n",
       }) {
    EXPECT_THAT(lines(text), ElementsAre("1>2 1234.5")) << text;
  }
  const Graph graph = read("1 2 1234.5\n");
  for (const std::string& format : writable_formats()) {
    std::string text;
    write_graph(graph, format, [&](std::string_view piece) { text += piece; });
    EXPECT_THAT(text, testing::HasSubstr("1234.5")) << format;
  }
}

TEST_F(HostState, ABadDotFileSpoilsNoOther) {
  for (const char* bad : {"graph { a -- \"b", "graph { a /* b", "graph { <a", "graph { node [x=y]; a -- }"}) {
    expect_refused(bad, ":1:", "syntax error");
    EXPECT_THAT(lines("graph { c -- d }"), ElementsAre("c-d 1"));
  }
}

int host_calls = 0;
void count_host_call(void* /*context*/, const char* /*message*/, ...) { ++host_calls; }

// On a thread of its own, because libxml2 keeps these settings for each thread.
TEST_F(HostState, LibxmlSettingsStayTheHosts) {
  scratch_.file("a.dtd", "<!ELEMENT a EMPTY><!ELEMENT a ANY><!ATTLIST a i ID 'x' j ID #IMPLIED><!ENTITY e 'é'>");
  const char* text = "<!DOCTYPE a SYSTEM 'a.dtd'><a xmlns='x y'><b>&e;</b> <p:c/>x</a>";
  const Lines expected = lines(text);
  const xmlExternalEntityLoader loader = xmlGetExternalEntityLoader();
  xmlSetExternalEntityLoader([](const char*, const char*, xmlParserCtxt*) -> xmlParserInput* {
    ++host_calls;
    return nullptr;
  });
  std::thread([&] {
    xmlSetStructuredErrorFunc(nullptr, [](void*, auto) { ++host_calls; });
    xmlSetGenericErrorFunc(nullptr, count_host_call);
    const auto fail_in_host = [] { xmlReadMemory("<host", 5, "host.xml", nullptr, 0); };
    fail_in_host();
    xmlKeepBlanksDefault(0);
    xmlPedanticParserDefault(1);
    xmlDoValidityCheckingDefaultValue = 1;
    xmlLoadExtDtdDefaultValue = XML_DETECT_IDS | XML_COMPLETE_ATTRS;
    host_calls = 0;
    EXPECT_EQ(lines(text), expected);
    expect_refused("<a><b></a>", ":1:", "mismatch");
    EXPECT_EQ(host_calls, 0);
    ASSERT_NE(xmlGetLastError(), nullptr);
    EXPECT_STREQ(xmlGetLastError()->file, "host.xml");
    fail_in_host();
    EXPECT_GT(host_calls, 0);
  }).join();
  xmlSetExternalEntityLoader(loader);
}

}  // namespace
}  // namespace furlong::test
