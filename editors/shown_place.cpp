#include "editors/shown_place.hpp"

#include "common/text.hpp"
#include "common/translation.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

std::string word_for(const std::string& kind) {
  const PanelKind* const known = find_panel_kind(kind);
  const std::string word = tr(kind);
  return word == kind && known && tr(known->title) != known->title ? fold_case(tr(known->title)) : word;
}

}  // namespace

std::string shown_place(const Place& place, const Project& project) {
  std::string english = describe(place, project);
  if (!place.panel && !place.connection) return tr(english);
  // Each part is a kind, and then a name or a number.
  std::vector<std::string> parts = split(english, ',');
  if (parts.size() > (place.panel ? place.panel : place.connection)->size()) return english;
  for (std::string& part : parts) {
    part = trim(part);
    const std::size_t gap = std::min(part.find(' '), part.size());
    part.replace(0, gap, word_for(part.substr(0, gap)));
  }
  return join(parts, ", ");
}

}  // namespace stile
