#include "project/edit.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace stile {
namespace {

template <typename Item>
Splice<Item> splice(std::vector<Item>& list, Splice<Item>& change) {
  if (change.at > list.size() || change.count > list.size() - change.at)
    throw std::out_of_range("edit past a list's end");
  const auto first = list.begin() + static_cast<std::ptrdiff_t>(change.at);
  const auto last = first + static_cast<std::ptrdiff_t>(change.count);
  Splice<Item> inverse{change.at, change.items.size(), {std::make_move_iterator(first), std::make_move_iterator(last)}};
  if (change.count == change.items.size()) {
    std::move(change.items.begin(), change.items.end(), first);
  } else {
    list.insert(list.erase(first, last), std::make_move_iterator(change.items.begin()),
                std::make_move_iterator(change.items.end()));
  }
  return inverse;
}

struct Applier {
  Project& project;

  Change operator()(TagSplice& change) const { return splice(project.tags, change); }
  Change operator()(ProgramSplice& change) const { return splice(project.programs, change); }
  Change operator()(ProjectSettings& settings) const { return std::exchange(project.settings, settings); }
  Change operator()(RungSplice& change) const {
    return RungSplice{change.program, splice(project.programs.at(change.program).rungs, change.rungs)};
  }
};

}  // namespace

Edit apply(Project& project, Edit edit) {
  Edit inverse{std::move(edit.label), {}};
  try {
    for (Change& change : edit.changes) inverse.changes.push_back(std::visit(Applier{project}, change));
  } catch (const std::out_of_range&) {
    std::for_each(inverse.changes.rbegin(), inverse.changes.rend(),
                  [&](Change& change) { std::visit(Applier{project}, change); });
    throw;
  }
  std::reverse(inverse.changes.begin(), inverse.changes.end());
  return inverse;
}

Change replace_rung(std::size_t program, std::size_t index, Rung rung) {
  return RungSplice{program, {index, 1, {std::move(rung)}}};
}

Change replace_tag(std::size_t index, Tag tag) { return TagSplice{index, 1, {std::move(tag)}}; }

Change append_tags(const Project& project, std::vector<Tag> tags) {
  return TagSplice{project.tags.size(), 0, std::move(tags)};
}

}  // namespace stile
