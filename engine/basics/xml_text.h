#pragma once

#include <fmt/core.h>

#include "engine/basics/unicode.h"
#include "furlong/error.h"

namespace furlong::detail {

// For an element's content or an attribute in double quotes. Throws Error for a character that XML cannot hold.
inline std::string xml_escaped(std::string_view text) {
  std::string result;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const bool is_control = static_cast<unsigned char>(c) < ' ';
    if ((is_control && c != '\t' && c != '\n' && c != '\r') || text.substr(at, 3) == "\xef\xbf\xbe" ||
        text.substr(at, 3) == "\xef\xbf\xbf") {
      throw Error(ErrorCode::unsupported, fmt::format("XML cannot hold a character of {}; JSON can", quote(text)));
    }
    if (is_control || c == '<' || c == '>' || c == '&' || c == '"') {
      result += c == '<'   ? "&lt;"
                : c == '>' ? "&gt;"
                : c == '&' ? "&amp;"
                : c == '"' ? "&quot;"
                           : fmt::format("&#{};", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result;
}

}  // namespace furlong::detail
