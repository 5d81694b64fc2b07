#pragma once

#include "tests/engine/graphs.h"

namespace furlong::test {

class Reading : public WithDatabase {
 protected:
  struct Case {
    std::string text;
    std::string expected;  // the graph's lines between " | ", or a part of the error
    ReadOptions options = {};
  };

  // Both take tables of cases, since each use of a matcher is slow to compile.
  void expect_graphs(const std::vector<Case>& cases) {
    for (const Case& each : cases) EXPECT_EQ(outcome(each), each.expected) << each.text.substr(0, 300);
  }

  void expect_errors(const std::vector<Case>& cases) {
    for (const Case& each : cases) {
      const std::string got = outcome(each);
      EXPECT_TRUE(got.starts_with("error: ") && got.find(each.expected) != std::string::npos)
          << each.text.substr(0, 300) << "\nshould be refused with: " << each.expected
          << "\ngave: " << got.substr(0, 400);
    }
  }

  void expect_notes(const std::vector<Case>& cases) {
    for (const Case& each : cases) {
      const std::string got = outcome(each);
      EXPECT_TRUE(!got.starts_with("error: ") && notes_.find(each.expected) != std::string::npos)
          << each.text.substr(0, 300) << "\nshould be noted with: " << each.expected << "\ngave: " << got.substr(0, 400)
          << "\n"
          << notes_;
    }
  }

  static ReadOptions as(const char* format) { return set(&ReadOptions::format, format); }
  static ReadOptions picking(const char* wanted) { return set(&ReadOptions::pick, wanted); }
  static ReadOptions named_by(const char* key) { return set(&ReadOptions::names, key); }

  template <class Field, class Value>
  static ReadOptions set(Field ReadOptions::*field, Value value) {
    ReadOptions options;
    options.*field = value;
    return options;
  }

 private:
  std::string outcome(const Case& each) {
    try {
      std::string joined;
      for (const std::string& line : lines(each.text, each.options)) joined += (joined.empty() ? "" : " | ") + line;
      return joined;
    } catch (const Error& error) {
      return std::string("error: ") + error.what();
    }
  }
};

}  // namespace furlong::test
