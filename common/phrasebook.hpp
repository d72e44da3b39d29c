#pragma once

#include <string>
#include <unordered_map>
#include <vector>

namespace stile {

/// Translates finished English messages, so that those from a controller, a log or the compiler need no marking.
///
/// An entry's `{}` matches any text. Its translation has `{0}` where that goes as it is, and `{0*}` where it is
/// translated too. Of the ways to read a message, the one that accounts for most of it wins.
class Phrasebook {
 public:
  /// From a gettext .mo file. Throws Error.
  explicit Phrasebook(std::string_view catalogue);

  std::string translate(std::string_view english) const;

 private:
  struct Phrase {
    /// What lies before, between and after the holes.
    std::vector<std::string> pieces;
    /// One, or each plural form.
    std::vector<std::string> forms;
  };
  class Search;

  void add(std::string_view english, std::vector<std::string> forms);

  std::unordered_map<std::string, std::string> whole_;
  /// By the longest word of each.
  std::unordered_multimap<std::string, Phrase> with_holes_;
  std::string plural_rule_;
};

/// From the header of a .mo file; empty if it has none of that name.
std::string header_field(std::string_view catalogue, std::string_view name);

/// What gettext's `plural=` expression gives for `n`. Throws Error.
std::size_t plural_form(std::string_view rule, unsigned long long n);

}  // namespace stile
