#include "index/text/words.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "furlong/error.h"
#include "storage/base/host.h"

namespace furlong::index {
namespace {

enum class CharacterKind { separator, spaced, unspaced, mark };

CharacterKind kind_of(UChar32 code) {
  const uint32_t category = U_GET_GC_MASK(code);
  if ((category & U_GC_M_MASK) != 0) return CharacterKind::mark;
  if ((category & (U_GC_L_MASK | U_GC_N_MASK)) == 0) return CharacterKind::separator;
  for (const UScriptCode script :
       {USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA, USCRIPT_THAI, USCRIPT_LAO, USCRIPT_KHMER, USCRIPT_MYANMAR}) {
    if (code >= 0xE00 && uscript_hasScript(code, script) != 0) return CharacterKind::unspaced;
  }
  return CharacterKind::spaced;
}

// The marks of Latin, Greek and Cyrillic, and the optional vowels of Hebrew and Arabic. Other scripts spell with
// theirs.
bool is_accent(UChar32 code) {
  return u_getCombiningClass(code) != 0 && (code < 0x700 || (code >= 0x1AB0 && code <= 0x1AFF) ||
                                            (code >= 0x1DC0 && code <= 0x20FF) || (code >= 0xFE20 && code <= 0xFE2F));
}

void fold(std::string_view word, std::string& folded) {
  UErrorCode status = U_ZERO_ERROR;
  static std::array<std::atomic<const icu::Normalizer2*>, 2> kept;
  const auto* apart = host::found_once(kept[0], [&] { return icu::Normalizer2::getNFDInstance(status); });
  const auto* together = host::found_once(kept[1], [&] { return icu::Normalizer2::getNFCInstance(status); });
  if (U_FAILURE(status) != 0)
    throw Error(ErrorCode::io, std::string("ICU cannot normalise text: ") + u_errorName(status));
  const icu::UnicodeString decomposed = apart->normalize(
      icu::UnicodeString::fromUTF8({word.data(), static_cast<int32_t>(word.size())}).foldCase(), status);
  icu::UnicodeString bare;
  for (int32_t at = 0; at < decomposed.length(); at = decomposed.moveIndex32(at, 1)) {
    if (!is_accent(decomposed.char32At(at))) bare.append(decomposed.char32At(at));
  }
  folded.clear();
  together->normalize(bare, status).toUTF8String(folded);
}

bool is_ascii_word(char c) {
  static constexpr auto kIsWord = [] {
    std::array<bool, 256> table{};
    for (size_t i = 0; i < 128; ++i) table[i] = (i >= '0' && i <= '9') || ((i | 32U) >= 'a' && (i | 32U) <= 'z');
    return table;
  }();
  return kIsWord[static_cast<unsigned char>(c)];
}

// The kind of the character at `at`, which moves past it.
CharacterKind take_character(std::string_view text, size_t& at) {
  if (static_cast<unsigned char>(text[at]) < 128)
    return is_ascii_word(text[at++]) ? CharacterKind::spaced : CharacterKind::separator;
  UChar32 code = 0;
  U8_NEXT(reinterpret_cast<const uint8_t*>(text.data()), at, text.size(), code);  // NOLINT: ICU's macro
  return code < 0 ? CharacterKind::separator : kind_of(code);
}

}  // namespace

void for_each_word(std::string_view text, const std::function<void(const Word&)>& visit) {
  std::string folded;
  std::array<char, 16> lower{};
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    // A short ASCII word needs no ICU.
    while (at < text.size() && is_ascii_word(text[at])) ++at;
    if (at - begin <= lower.size() && (at == text.size() || static_cast<unsigned char>(text[at]) < 128)) {
      // One wide store, where the text allows it: wide reads of single bytes just written would stall.
      if (text.size() - begin >= lower.size()) {
        std::memcpy(lower.data(), &text[begin], lower.size());
      } else {
        std::memcpy(lower.data(), &text[begin], at - begin);
      }
      for (char& c : lower) c |= 32;  // digits have that bit already
      if (at > begin) visit({{lower.data(), at - begin}, begin, at, false});
      ++at;
      continue;
    }
    at = begin;
    const CharacterKind first = take_character(text, at);
    if (first == CharacterKind::separator) continue;
    const CharacterKind kind = first == CharacterKind::mark ? CharacterKind::spaced : first;
    for (size_t next = at; at < text.size(); at = next) {
      if (const CharacterKind found = take_character(text, next); found != kind && found != CharacterKind::mark) break;
    }
    fold(text.substr(begin, at - begin), folded);
    if (!folded.empty()) visit({folded, begin, at, kind == CharacterKind::unspaced});
  }
}

void for_each_key(const Word& word, const std::function<void(std::string_view)>& visit) {
  if (!word.is_unspaced) return visit(word.folded);
  for (size_t before = 0, at = 0; at < word.folded.size();) {
    size_t end = at;
    take_character(word.folded, end);
    visit(word.folded.substr(at, end - at));
    if (at > 0) visit(word.folded.substr(before, end - before));
    before = std::exchange(at, end);
  }
}

bool Term::matches(const Word& word) const {
  if (is_unspaced) return word.folded.find(folded) != std::string_view::npos;
  return is_prefix ? word.folded.starts_with(folded) : word.folded == folded;
}

std::vector<Term> parse_query(std::string_view query) {
  std::vector<Term> terms;
  for_each_word(query, [&](const Word& word) {
    const Term term{std::string(word.folded), !word.is_unspaced && query.substr(word.end).starts_with('*'),
                    word.is_unspaced};
    if (std::find(terms.begin(), terms.end(), term) == terms.end()) terms.push_back(term);
  });
  return terms;
}

}  // namespace furlong::index
