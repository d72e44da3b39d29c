#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "compiler/chart/chart_plan.hpp"
#include "compiler/declare/type_resolver.hpp"
#include "compiler/outline.hpp"
#include "compiler/st/declaration_parser.hpp"

namespace stile {

/// A program, function or block, with its own tags declared.
struct DeclaredUnit {
  std::uint32_t program = 0;
  std::vector<OwnTag> tags;
  TagTable locals;
  Callable callable;
  /// For a function or a block: its instance as it is being laid out, and where its edge memories start.
  std::optional<RecordBuilder> record;
  std::uint32_t edge_memory = 0;
  /// Assignments that give its temporary tags their initial values.
  std::vector<Expr> prologue;
  /// For a chart that is not locked.
  std::optional<ChartPlan> chart;
};

/// Gives every type, tag, function and block of a project its meaning and its place in memory.
class ProjectDeclarer {
 public:
  ProjectDeclarer(const Project& project, ExpressionChecker& checker);

  /// In the order of the image's units.
  std::deque<DeclaredUnit>& units() { return units_; }

  /// Adds symbols for the retained members of instances, and returns the instances of each program.
  std::vector<std::vector<std::string>> survey_instances(const Image& image);

 private:
  struct PlacedTag {
    const Tag* tag;
    Place place;
    Location location;
    std::uint32_t size;
    bool is_bit;
  };

  template <typename Meaning>
  void declare(NameTable<Meaning>& table, const std::string& name, const Place& place, std::string_view noun,
               std::function<Meaning()> work_out);
  void declare_types(std::uint32_t program);
  void declare_unit(std::uint32_t index);
  std::optional<DeclaredType> structure(const TextType& type, std::uint32_t program, const LineIndex& lines);
  const Callable* complete(DeclaredUnit& unit);

  /// `owner` is null for a global tag.
  Expr stored_tag(const Tag& tag, DeclaredUnit* owner);
  void declare_safe_state(const Tag& tag, const Expr& output);
  Expr member_tag(const Tag& tag, DeclaredUnit& owner);
  bool check_options(const Tag& tag, const DeclaredUnit* owner, TypeId type);
  Expr with_options(Expr variable, const Tag& tag, const DeclaredType& type, DeclaredUnit* owner);
  void warn_of_overlaps();

  const Project& project_;
  ExpressionChecker& checker_;
  Declarations& declarations_;
  Storage& storage_;
  Reporter& reporter_;
  std::deque<DeclaredUnit> units_;
  std::deque<std::pair<ParsedTypes, LineIndex>> type_lists_;
  std::vector<PlacedTag> placed_;
};

}  // namespace stile
