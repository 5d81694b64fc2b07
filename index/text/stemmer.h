#pragma once

#include <memory>
#include <string>
#include <string_view>

struct sb_stemmer;

namespace furlong::index {

// Snowball's stemmer for one language. Not thread-safe.
class Stemmer {
 public:
  // An ISO 639 code or an English name. Throws Error for one that Snowball lacks.
  explicit Stemmer(const std::string& language);

  // Valid until the next call.
  std::string_view stem(std::string_view word);

 private:
  std::unique_ptr<sb_stemmer, void (*)(sb_stemmer*)> stemmer_;
};

}  // namespace furlong::index
