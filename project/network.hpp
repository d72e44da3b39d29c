#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace stile {

/// What stands between two commas of an element: `T#5s`, `PT:=T#5s` or `ET=>Elapsed`.
struct Argument {
  enum class Binding : std::uint8_t { Positional, Input, Output };

  std::string text;
  Binding binding = Binding::Positional;
  std::string pin;

  bool operator==(const Argument&) const = default;
};

/// A contact, a coil or a block.
struct Element {
  std::string name;
  std::vector<Argument> arguments;

  bool operator==(const Element&) const = default;
};

struct Part;
using Series = std::vector<Part>;

/// One item of a series: an element, or a branch of legs in parallel.
struct Part {
  Element element;
  std::vector<Series> legs;

  bool is_branch() const { return !legs.empty(); }
  bool operator==(const Part&) const = default;
};

/// The way from a rung's own series into a nested one.
struct LegStep {
  std::size_t part;
  std::size_t leg;

  bool operator==(const LegStep&) const = default;
};
using SeriesPath = std::vector<LegStep>;

/// Null if the path leads nowhere.
const Series* find_series(const Series& root, const SeriesPath& path);
Series* find_series(Series& root, const SeriesPath& path);

/// Visits the elements in the order they run. An element's number in a rung is its place in that order.
template <typename SeriesType, typename Visitor>
void for_each_element(SeriesType& series, Visitor&& visit) {
  for (auto& part : series) {
    if (!part.is_branch()) visit(part.element);
    for (auto& leg : part.legs) for_each_element(leg, visit);
  }
}

std::size_t count_elements(const Series& series);

/// Neighbouring parts [first, last) of one series. An empty span is the gap in front of part `first`.
struct Span {
  SeriesPath path;
  std::size_t first = 0;
  std::size_t last = 0;

  bool empty() const { return first == last; }
  bool operator==(const Span&) const = default;
};

/// The span of the element with that number; the start of the rung if there is none.
Span span_of_element(const Series& root, std::size_t number);

}  // namespace stile
