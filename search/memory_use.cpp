#include "search/memory_use.hpp"

#include <set>

#include "compiler/hardware/profiles.hpp"
#include "search/uses.hpp"

namespace stile {

std::vector<UsedArea> memory_use(const Document& document) {
  const Project& project = document.project();
  const TargetProfile* const profile = hardware_catalogue().find_profile(project.settings.target);
  const MemoryMap map = profile ? profile->map : MemoryMap();
  std::map<Area, UsedArea> areas{{Area::I, {}}, {Area::Q, {}}, {Area::M, {}}, {Area::R, {}}};
  const auto mark = [&](const MemorySpan& span, const auto& change) {
    for (std::uint32_t index = span.first_item(); index <= span.last_item() && index < map.count(span.area); ++index)
      change(areas[span.area].items[index]);
  };
  for (const IoModule& module : project.modules) {
    for (const MemorySpan& span : spans_of(module)) mark(span, [](UsedItem& item) { item.is_wired = true; });
  }
  const DeclaredNames names(project);
  std::vector<MemorySpan> tags;
  for (const Declared& each : names.all()) {
    if (each.span) mark(*each.span, [&](UsedItem& item) { item.names.push_back(each.name); });
    if (each.span && each.kind == Declared::Kind::Tag) tags.push_back(*each.span);
  }
  std::sort(tags.begin(), tags.end(), [](const MemorySpan& a, const MemorySpan& b) {
    return std::tie(a.area, a.first) < std::tie(b.area, b.first);
  });
  for (std::size_t index = 1, furthest = 0; index < tags.size(); ++index) {
    const MemorySpan &span = tags[index], &before = tags[furthest];
    if (span.overlaps(before))
      mark({span.area, span.first, std::min(span.end(), before.end()) - span.first},
           [](UsedItem& item) { item.is_shared = true; });
    if (span.area != before.area || span.end() > before.end()) furthest = index;
  }
  // A large range may be used in many places, and is marked once.
  std::set<std::tuple<Area, std::uint64_t, std::uint64_t, Access>> marked;
  for_each_use(document, names, [&](const UseSite& use) {
    if (!use.span || use.place.module ||
        !marked.emplace(use.span->area, use.span->first, use.span->bits, use.access).second)
      return;
    mark(*use.span, [&](UsedItem& item) {
      item.is_read |= use.access != Access::Write;
      item.is_written |= use.access == Access::Write || use.access == Access::Both;
    });
  });
  std::vector<UsedArea> all;
  for (auto& [area, used] : areas) all.push_back({area, map.count(area), std::move(used.items)});
  return all;
}

}  // namespace stile
