#include "engine/formats/tables/table_sample.h"

#include <map>

#include "engine/formats/input/words.h"

namespace furlong::formats {
namespace {

constexpr size_t kMostRecords = 500;

struct Split {
  std::vector<TableSample::Record> records;
  size_t usual_width = 0;
  double agreement = 0;  // the share of records that have the usual width, if that is at least 2
};

Split split_all(std::string_view text, size_t line, char delimiter) {
  Split result;
  std::map<size_t, size_t> widths;
  Row row;
  while (!text.empty() && result.records.size() < kMostRecords) {
    std::string_view record = take_line(text);
    ++line;
    if (is_comment(delimiter == kBlanks ? trim(record) : record, delimiter)) continue;
    bool whole = row.split(record, delimiter);
    for (size_t joined = 0; !whole && !text.empty() && joined < 50; ++joined, ++line) {
      record = {record.data(), record.size() + 1 + take_line(text).size()};
      whole = row.split(record, delimiter);
    }
    if (!whole) break;
    if (!row.empty()) {
      result.records.push_back({row.copy(), row.width(), line});
      ++widths[row.width()];
    } else if (!result.records.empty()) {
      result.records.back().before_gap = true;
    }
  }
  size_t split_records = 0;
  size_t most = 0;
  for (const auto& [width, count] : widths) {
    if (width < 2) continue;
    split_records += count;
    if (count >= most) std::tie(most, result.usual_width) = std::pair(count, width);
  }
  if (most > 0)
    result.agreement = static_cast<double>(split_records + most) / static_cast<double>(2 * result.records.size());
  return result;
}

// "a b 1,5" and "a b {'weight': 1, 'kind': 2}" have commas that are no delimiters.
bool has_commas_only_after_two_words(const Split& by_blanks) {
  return std::all_of(by_blanks.records.begin(), by_blanks.records.end(), [](const TableSample::Record& record) {
    std::string third(record[2]);
    std::replace(third.begin(), third.end(), ',', '.');
    return record[0].find(',') == std::string::npos && record[1].find(',') == std::string::npos &&
           (third.empty() || third[0] == '{' || (is_number(third) && record.cells.size() == 3));
  });
}

}  // namespace

std::string_view delimiter_name(char delimiter) {
  switch (delimiter) {
    case '\t': return "tabs";
    case ',': return "commas";
    case ';': return "semicolons";
    case '|': return "bars";
    default: return "spaces";
  }
}

TableSample::TableSample(const Sample& sample, char given) : delimiter(given) {
  std::string_view text = sample.text;
  for (std::string_view rest = text; !rest.empty(); text = rest, ++lines_above) {
    std::string_view line = trim(take_line(rest));
    if (line.starts_with("\"sep=") || line.starts_with("\"#")) line = line.substr(1, line.find('"', 1) - 1);
    if (line.starts_with("sep=") && line.size() <= 6) {
      delimiter = line.size() == 4 ? '\t' : line[4];
    } else if (line.starts_with('#') || line.starts_with('%') || line.starts_with("//")) {
      comments.emplace_back(trim(line.substr(std::min(line.find_first_not_of("#%/"), line.size()))));
    } else if (!line.empty()) {
      break;
    }
  }
  if (delimiter != 0) {
    records = split_all(text, lines_above, delimiter).records;
    return;
  }
  // Names may hold spaces, so any other delimiter wins if it splits most rows. An earlier one wins a near tie.
  Split best = split_all(text, lines_above, delimiter = kBlanks);
  const bool commas_are_text = has_commas_only_after_two_words(best);
  double to_beat = 0.3;
  for (const char candidate : {'\t', ';', ',', '|'}) {
    Split split = split_all(text, lines_above, candidate);
    // Tabs mixed with spaces, as people type them.
    const bool is_padding = candidate == '\t' && best.agreement > split.agreement && best.usual_width <= 3;
    if (split.agreement <= to_beat || is_padding || (candidate == ',' && commas_are_text && delimiter == kBlanks))
      continue;
    to_beat = split.agreement + 0.15;
    delimiter = candidate;
    best = std::move(split);
  }
  records = std::move(best.records);
}

}  // namespace furlong::formats
