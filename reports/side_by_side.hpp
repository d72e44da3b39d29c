#pragma once

#include "compiler/differences.hpp"
#include "drawing/scene.hpp"
#include "editors/names.hpp"

namespace stile {

/// How two projects differ, as rows with the older at the left. A row is a rung, a chart, a diagram, a screen or some
/// text.
class SideBySide {
 public:
  struct Version {
    Project project;
    std::string name;
  };

  SideBySide(Version older, Version newer);

  const std::vector<Difference>& all() const { return differences_; }
  std::size_t row_count() const { return rows_.size(); }
  /// Its first difference.
  const Difference& difference_in(std::size_t row) const { return differences_[rows_[row].first]; }
  Scene draw_names(double width, const TextMetrics& metrics) const;
  Scene draw_row(std::size_t row, double width, const TextMetrics& metrics) const;
  /// In the manner of `diff -u`.
  std::string text() const;

 private:
  struct Side {
    Document document;
    std::string name;
    std::optional<Place> Difference::*place;
    NamesCache names{document};
  };
  struct Row {
    std::size_t first;
    std::size_t end;
  };

  bool share_a_row(const Difference& one, const Difference& next) const;
  Scene draw_side(const Row& row, const Side& side, const Side& other, double width, const TextMetrics& metrics) const;
  std::optional<Place> container_in(const Row& row, const Side& side, const Side& other) const;

  Side older_;
  Side newer_;
  std::vector<Difference> differences_;
  std::vector<Row> rows_;
};

/// From a file. As git has it, /dev/null is a project with nothing in it. Throws FileError.
SideBySide::Version version_in(const std::filesystem::path& file, std::string name);

/// All of it on one sheet.
Scene draw_all(const SideBySide& comparison);

}  // namespace stile
