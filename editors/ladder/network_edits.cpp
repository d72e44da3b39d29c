#include "editors/ladder/network_edits.hpp"

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

namespace stile {
namespace {

// Removing a part can dissolve a branch and shift every path, so places are tracked with marks in the tree.
// Their names cannot be typed.
constexpr std::string_view hole = "<hole>", selection_start = "<start>", selection_end = "<end>";

Part mark(std::string_view name) { return {{std::string(name), {}}, {}}; }
bool is(const Part& part, std::string_view name) { return part.element.name == name; }
bool is_mark(const Part& part) { return part.element.name.starts_with('<'); }

template <typename List>
auto at(List& list, std::size_t index) {
  return list.begin() + static_cast<std::ptrdiff_t>(index);
}

void append(Series& series, Series more) { std::move(more.begin(), more.end(), std::back_inserter(series)); }

Series marked(Series parts) {
  parts.insert(parts.begin(), mark(selection_start));
  parts.push_back(mark(selection_end));
  return parts;
}

void leave_holes(Series& root, const Span& span) {
  Series& series = *find_series(root, span.path);
  std::fill(at(series, span.first), at(series, span.last), mark(hole));
}

bool is_vacated(const Series& leg) {
  return std::all_of(leg.begin(), leg.end(), is_mark) &&
         std::any_of(leg.begin(), leg.end(), [](const Part& part) { return is(part, hole); });
}

Series without_holes(Series series) {
  Series kept;
  for (Part& part : series) {
    if (!part.is_branch()) {
      if (!is(part, hole)) kept.push_back(std::move(part));
      continue;
    }
    Part branch;
    Series marks;
    for (Series& leg : part.legs) {
      if (is_vacated(leg)) {
        append(marks, without_holes(std::move(leg)));
      } else {
        branch.legs.push_back(without_holes(std::move(leg)));
      }
    }
    if (branch.legs.size() == part.legs.size() || branch.legs.size() > 1) {
      kept.push_back(std::move(branch));
    } else if (!branch.legs.empty()) {
      append(kept, std::move(branch.legs[0]));
    }
    append(kept, std::move(marks));
  }
  return kept;
}

bool take_selection(Series& series, Span& span) {
  const auto index_of = [&](std::string_view name) {
    return static_cast<std::size_t>(
        std::find_if(series.begin(), series.end(), [&](const Part& part) { return is(part, name); }) - series.begin());
  };
  if (index_of(selection_start) < series.size()) {
    span.first = index_of(selection_start);
    span.last = index_of(selection_end) - 1;
    std::erase_if(series, is_mark);
    return true;
  }
  for (std::size_t index = 0; index < series.size(); ++index) {
    for (std::size_t leg = 0; leg < series[index].legs.size(); ++leg) {
      span.path.push_back({index, leg});
      if (take_selection(series[index].legs[leg], span)) return true;
      span.path.pop_back();
    }
  }
  return false;
}

Span settle(Series& root) {
  root = without_holes(std::move(root));
  Span span;
  take_selection(root, span);
  return span;
}

void put(Series& root, const Destination& destination, Series parts) {
  Series& series = *find_series(root, destination.path);
  const auto first = at(series, destination.first), last = at(series, destination.last);
  if (destination.empty()) {
    series.insert(first, std::make_move_iterator(parts.begin()), std::make_move_iterator(parts.end()));
  } else if (last - first == 1 && first->is_branch()) {
    first->legs.push_back(std::move(parts));
  } else if (!destination.path.empty() && first == series.begin() && last == series.end()) {
    const LegStep step = destination.path.back();
    std::vector<Series>& legs =
        (*find_series(root, {destination.path.begin(), destination.path.end() - 1}))[step.part].legs;
    legs.insert(at(legs, step.leg + 1), std::move(parts));
  } else {
    Part branch{{}, {Series(first, last), std::move(parts)}};
    series.insert(series.erase(first, last), std::move(branch));
  }
}

}  // namespace

Series copy_parts(const Series& root, const Span& span) {
  const Series& series = *find_series(root, span.path);
  return {at(series, span.first), at(series, span.last)};
}

Span put_parts(Series& root, const Destination& destination, Series parts) {
  put(root, destination, marked(std::move(parts)));
  return settle(root);
}

Span erase_parts(Series& root, const Span& span) {
  leave_holes(root, span);
  put(root, {span.path, span.first, span.first}, marked({mark(hole)}));
  return settle(root);
}

bool can_move(const Span& source, const Destination& destination) {
  const SeriesPath& path = destination.path;
  if (path == source.path) {
    const bool touches = destination.first <= source.last && destination.last >= source.first;
    const bool overlaps = destination.first < source.last && destination.last > source.first;
    return destination.empty() ? !touches : !overlaps;
  }
  const std::size_t depth = source.path.size();
  const bool below = path.size() > depth && std::equal(source.path.begin(), source.path.end(), path.begin());
  return !below || path[depth].part < source.first || path[depth].part >= source.last;
}

std::optional<Span> move_parts(Series& root, const Span& source, const Destination& destination) {
  if (source.empty() || !can_move(source, destination)) return std::nullopt;
  Series parts = copy_parts(root, source);
  leave_holes(root, source);
  return put_parts(root, destination, std::move(parts));
}

Span covering(const Span& one, const Span& other) {
  const auto shared = std::mismatch(one.path.begin(), one.path.end(), other.path.begin(), other.path.end()).first;
  const auto depth = static_cast<std::size_t>(shared - one.path.begin());
  const auto lifted = [&](const Span& span) {
    return span.path.size() == depth ? std::pair(span.first, span.last)
                                     : std::pair(span.path[depth].part, span.path[depth].part + 1);
  };
  return {{one.path.begin(), shared},
          std::min(lifted(one).first, lifted(other).first),
          std::max(lifted(one).second, lifted(other).second)};
}

}  // namespace stile
