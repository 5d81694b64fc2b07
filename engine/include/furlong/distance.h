#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "furlong/error.h"

namespace furlong {

/// An exact decimal, digits() x 10^exponent(), or "no path". Edge lengths have this type too.
class FURLONG_API Distance {
 public:
  /// No path. It compares greater than every number.
  constexpr Distance() = default;

  constexpr Distance(int64_t digits, int exponent) : digits_(digits), exponent_(exponent) {}

  template <std::integral Integer>
  Distance(Integer whole)  // NOLINT(google-explicit-constructor): a length is written as a number
      : Distance(std::cmp_less(whole, kNoPath) ? Distance(static_cast<int64_t>(whole), 0)
                                               : parse(std::to_string(whole))) {}

  /// The shortest decimal that reads back as `value`, so 0.1 is one tenth. Throws Error unless it is finite.
  Distance(double value);  // NOLINT(google-explicit-constructor)

  /// Reads "12", "-0.5" or "1e-9", keeping at least 18 digits. Throws Error for anything else.
  static Distance parse(std::string_view text);

  constexpr bool reachable() const { return digits_ != kNoPath; }
  constexpr int64_t digits() const { return digits_; }
  constexpr int exponent() const { return exponent_; }

  /// The nearest double; infinity for no path.
  double to_double() const;

  /// Exact, without an exponent or trailing zeros; "inf" for no path.
  std::string to_string() const;

  /// By value: 1.0 equals 1, whichever graphs they come from.
  std::weak_ordering operator<=>(const Distance& other) const;
  bool operator==(const Distance& other) const { return std::is_eq(*this <=> other); }

 private:
  static constexpr int64_t kNoPath = INT64_MAX;

  int64_t digits_ = kNoPath;
  int exponent_ = 0;
};

}  // namespace furlong
