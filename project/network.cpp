#include "project/network.hpp"

#include <utility>

namespace stile {
namespace {

bool locate(const Series& series, std::size_t& remaining, Span& span) {
  for (std::size_t index = 0; index < series.size(); ++index) {
    if (!series[index].is_branch() && remaining-- == 0) {
      span.first = index;
      span.last = index + 1;
      return true;
    }
    for (std::size_t leg = 0; leg < series[index].legs.size(); ++leg) {
      span.path.push_back({index, leg});
      if (locate(series[index].legs[leg], remaining, span)) return true;
      span.path.pop_back();
    }
  }
  return false;
}

}  // namespace

const Series* find_series(const Series& root, const SeriesPath& path) {
  const Series* series = &root;
  for (const LegStep& step : path) {
    if (step.part >= series->size() || step.leg >= (*series)[step.part].legs.size()) return nullptr;
    series = &(*series)[step.part].legs[step.leg];
  }
  return series;
}

Series* find_series(Series& root, const SeriesPath& path) {
  return const_cast<Series*>(find_series(std::as_const(root), path));
}

std::size_t count_elements(const Series& series) {
  std::size_t count = 0;
  for_each_element(series, [&](const Element&) { ++count; });
  return count;
}

Span span_of_element(const Series& root, std::size_t number) {
  Span span;
  locate(root, number, span);
  return span;
}

}  // namespace stile
