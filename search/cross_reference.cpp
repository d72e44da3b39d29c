#include "search/cross_reference.hpp"

#include <algorithm>
#include <map>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/image/variables.hpp"

namespace stile {
namespace {

Mention mention_of(const UseSite& use) { return {use.place, use.access, std::string(use.path), std::string(use.by)}; }

/// Numbers in names count by their value, so that Pump2 comes before Pump10.
std::string sort_key(std::string_view name) {
  constexpr std::size_t widest = 10;
  std::string key;
  for (std::size_t at = 0, end = 0; at < name.size(); at = end) {
    while (end < name.size() && is_digit(name[end]) == is_digit(name[at])) ++end;
    if (is_digit(name[at])) key.append(widest - std::min(widest, end - at), '0');
    key += fold_case(name.substr(at, end - at));
  }
  return key;
}

}  // namespace

std::string_view name_of(Access access) {
  return access == Access::Read    ? "read"
         : access == Access::Write ? "write"
         : access == Access::Both  ? "read, write"
                                   : "named";
}

std::size_t Referenced::reads() const {
  return std::count_if(mentions.begin(), mentions.end(),
                       [](const Mention& each) { return each.access == Access::Read || each.access == Access::Both; });
}

std::size_t Referenced::writes() const {
  return std::count_if(mentions.begin(), mentions.end(),
                       [](const Mention& each) { return each.access == Access::Write || each.access == Access::Both; });
}

std::vector<Referenced> cross_reference(const Document& document) {
  const DeclaredNames names(document.project());
  std::vector<std::vector<Mention>> by_name(names.all().size());
  std::map<std::tuple<Area, std::uint64_t, std::uint64_t>, std::vector<Mention>> by_address;
  for_each_use(document, names, [&](const UseSite& use) {
    if (use.declared) return by_name[use.declared - names.all().data()].push_back(mention_of(use));
    if (use.span) by_address[{use.span->area, use.span->first, use.span->bits}].push_back(mention_of(use));
  });
  std::vector<std::pair<std::string, std::size_t>> order;
  for (std::size_t index = 0; index < by_name.size(); ++index) {
    const Declared& each = names.all()[index];
    const bool is_secret = each.place.program && each.kind != Declared::Kind::Definition &&
                           document.project().programs[*each.place.program].lock;
    if (!by_name[index].empty() || (each.kind != Declared::Kind::ChartPart && !is_secret))
      order.emplace_back(sort_key(each.name), index);
  }
  std::sort(order.begin(), order.end());
  std::vector<Referenced> all;
  for (const auto& [key, index] : order)
    all.push_back({names.all()[index].name, names.all()[index], names.all()[index].span, std::move(by_name[index])});
  for (auto& [key, mentions] : by_address) {
    const MemorySpan span{std::get<0>(key), std::get<1>(key), std::get<2>(key)};
    all.push_back({span.text(), std::nullopt, span, std::move(mentions)});
  }
  return all;
}

Referenced uses_of(const Document& document, TagOwner program, std::string_view path) {
  const DeclaredNames names(document.project());
  const Declared* const wanted = names.find_path(program, path = trim(path));
  Referenced found;
  if (wanted) {
    found = {wanted->name, *wanted, wanted->span};
  } else if (const std::optional<Address> address =
                 path.starts_with('%') ? parse_address(path) : system_bit_named(path)) {
    found = {to_typed_string(*address), std::nullopt, MemorySpan::of(*address)};
  } else {
    NearestName nearest(path);
    for (const Declared& each : names.all()) nearest.offer(each.name);
    fail("'{}' is not a tag, a step, a point, a block or an address of this project{}", excerpt(path), nearest.hint());
  }
  for_each_use(document, names, [&](const UseSite& use) {
    if ((wanted && use.declared == wanted) || (found.span && use.span && found.span->overlaps(*use.span)))
      found.mentions.push_back(mention_of(use));
  });
  return found;
}

}  // namespace stile
