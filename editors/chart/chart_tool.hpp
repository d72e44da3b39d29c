#pragma once

#include <functional>
#include <optional>
#include <string>

#include "editors/chart/chart_edits.hpp"
#include "editors/names.hpp"
#include "project/document.hpp"

namespace stile {

/// The selection in one chart, and every edit that can be made there. Each edit is one undo step, and selects what it
/// has added. One that cannot be made throws Error and changes nothing.
class ChartTool {
 public:
  ChartTool(Document& document, std::size_t program);

  const Document& document() const { return document_; }
  const Names& names() const { return names_.of(program_); }
  std::size_t program_index() const { return program_; }
  const Program& program() const { return document_.project().programs[program_]; }
  const Chart& chart() const { return program().chart; }
  const ChartGraph& graph() const;
  bool is_grafcet() const { return program().language == grafcet_language; }
  /// False once the program has been deleted, or is no longer a chart. Nothing else may then be called.
  bool alive() const { return alive_; }

  /// All on one level. An action is selected alone.
  const ChartItems& selection() const { return selection_; }
  /// The item that was selected last.
  std::optional<ChartItem> cursor() const {
    return selection_.empty() ? std::nullopt : std::optional(selection_.back());
  }
  /// The step at the cursor, or whose action is there.
  std::optional<std::uint32_t> current_step() const;
  ChartLevel level() const { return level_; }
  /// Goes to their level.
  void select(ChartItems items);
  void toggle(const ChartItem& item);
  /// Adds the item to the selection; or going back to the one before the cursor, takes the cursor's away.
  void extend_to(const ChartItem& item);
  void select_all();
  void open(std::uint32_t step);
  void go_out();

  // These return what they have added, in the order to fill it in.
  ChartItems insert_step(bool after);
  ChartItems add_selection();
  ChartItems add_parallel();
  ChartItems add_network();
  ChartItems link(std::vector<std::string> from, std::vector<std::string> to);

  /// From a step, adds a transition to these. A transition is made to lead to them.
  ChartItems lead_to(std::vector<std::string> steps);

  void expand(bool as_macro);
  void erase();
  /// A transition moves among those that leave the same step, the head of a parallel branch among the others, and an
  /// action among its step's.
  void move(bool right);
  /// With no action selected, adds one to the current step. No text removes it.
  void set_action(std::string_view text, const std::optional<Tag>& declared = std::nullopt);
  /// The name of a step, the condition of a transition, or an action.
  std::string text_of(const ChartItem& item) const;
  void set_text(std::string_view text, const std::optional<Tag>& declared = std::nullopt);
  /// Any other change that moves nothing.
  void change(std::string label, const std::function<void(Chart&)>& how,
              const std::optional<Tag>& declared = std::nullopt);

  /// The first rung of the ladder that the selected condition or action names, if it does.
  std::optional<std::uint32_t> ladder_rung() const;
  /// Turns the selected condition into ladder, or gives the step a ladder action. Returns the new rung.
  std::uint32_t add_ladder();

  std::string copy() const;
  void paste(std::string_view text);

  /// The selection has moved, or what it holds has changed.
  Signal<> selection_changed;

 private:
  ChartDraft draft() const;
  ChartItem require_cursor() const;
  /// The selection, with a step in place of its action.
  ChartItems structure() const;
  ChartItems commit(std::string label, Chart changed, ChartItems selected, std::vector<Change> more = {});
  std::vector<Change> declaring(const std::optional<Tag>& tag) const;
  void follow(const Edit& inverse);

  Document& document_;
  std::size_t program_;
  NamesCache names_{document_};
  mutable std::optional<ChartGraph> graph_;
  mutable std::uint64_t graph_revision_ = 0;
  bool alive_ = true;
  bool committing_ = false;
  ChartItems selection_;
  ChartLevel level_;
  /// The level is found again by name when steps move.
  std::string level_name_;
  Connection connection_;
};

}  // namespace stile
