#include "index/text/stemmer.h"

#include <libstemmer.h>

#include <new>

#include "furlong/error.h"

namespace furlong::index {

Stemmer::Stemmer(const std::string& language) : stemmer_(sb_stemmer_new(language.c_str(), nullptr), sb_stemmer_delete) {
  if (stemmer_ && language.find('\0') == std::string::npos) return;
  std::string known;
  for (const char** name = sb_stemmer_list(); *name != nullptr; ++name)
    known.append(known.empty() ? "" : ", ").append(*name);
  throw Error(ErrorCode::bad_input,
              "there is no stemmer for that language; give a code such as en or de, or one of " + known);
}

std::string_view Stemmer::stem(std::string_view word) {
  constexpr size_t kLongestWord = 256;
  if (word.size() > kLongestWord) return word;
  const sb_symbol* stem =
      sb_stemmer_stem(stemmer_.get(), reinterpret_cast<const sb_symbol*>(word.data()), static_cast<int>(word.size()));
  if (stem == nullptr) throw std::bad_alloc();
  return {reinterpret_cast<const char*>(stem), static_cast<size_t>(sb_stemmer_length(stemmer_.get()))};
}

}  // namespace furlong::index
