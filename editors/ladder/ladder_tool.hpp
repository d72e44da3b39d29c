#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "editors/ladder/network_edits.hpp"
#include "editors/names.hpp"
#include "runtime/blocks/block.hpp"

namespace stile {

struct LadderSelection {
  /// Where the cursor is. One past the last rung is the place for a new one.
  std::size_t rung = 0;
  /// Parts of that rung, or a caret; nothing when whole rungs are selected.
  std::optional<Span> span;
  /// The other end of a run of whole rungs.
  std::size_t anchor_rung = 0;
  /// Where a selection of several parts was started.
  Span anchor;
  /// Which operand of a selected element is meant.
  std::size_t pin = 0;

  std::size_t first_rung() const { return std::min(rung, anchor_rung); }
  std::size_t last_rung() const { return std::max(rung, anchor_rung); }
};

/// Somewhere in a program that parts can be dropped.
struct DropPlace {
  std::size_t rung = 0;
  Destination destination;

  bool operator==(const DropPlace&) const = default;
};

/// The selection in one ladder program, and every edit that can be made there. Each edit is one undo step.
/// One that cannot be made throws Error and changes nothing.
class LadderTool {
 public:
  LadderTool(Document& document, std::size_t program);

  const Document& document() const { return document_; }
  const Names& names() const { return names_.of(program_); }
  std::size_t program_index() const { return program_; }
  const Program& program() const { return document_.project().programs[program_]; }
  const std::vector<Rung>& rungs() const { return program().rungs; }
  /// False once the program has been deleted. Nothing else may then be called.
  bool alive() const { return alive_; }

  const LadderSelection& selection() const { return selection_; }
  /// Null past the last rung.
  const Rung* current_rung() const { return selection_.rung < rungs().size() ? &rungs()[selection_.rung] : nullptr; }
  /// Null unless exactly one element is selected.
  const Element* current_element() const;
  const Block* current_block() const;
  std::size_t current_element_number() const;
  /// The type that the selected operand should have; empty if nothing says.
  std::string wanted_type() const;
  bool has_content_selected() const { return current_rung() && !(selection_.span && selection_.span->empty()); }

  void select_rungs(std::size_t anchor, std::size_t cursor);
  void select(std::size_t rung, const Span& span, std::size_t pin = 0);
  void extend_to(const Span& span);

  /// After the cursor; but a test goes in front of a final coil, and a second coil goes beneath the first.
  void insert(std::string_view instruction);
  void drop(std::string_view instruction, const DropPlace& place);
  void drop_selection(const DropPlace& place, bool copy);
  /// Adds an empty leg round the selection, and puts the caret in it.
  void branch();
  void erase();
  /// Keeps the operands whose pins the new instruction also has.
  void change_instruction(std::string_view instruction);
  /// To the next kind of contact or coil, or the next block of the family.
  void cycle_instruction();
  void set_operand(std::string_view text, const std::optional<Tag>& declared = std::nullopt);

  void add_rung(bool below);
  /// Text that does not parse is kept as it is.
  void set_rung_text(std::string_view text);
  void set_comment(std::string_view comment);
  void toggle_disabled();
  /// Puts the selected rungs in front of the rung that now has this index.
  void move_rungs(std::size_t before);

  std::string copy() const;
  void paste(std::string_view text);

  /// The selection has moved, or what it holds has changed.
  Signal<> selection_changed;

 private:
  void follow(const Edit& inverse);
  void commit(Edit edit, const LadderSelection& after);
  /// The logic of a rung that is to be changed as a tree; empty past the last rung.
  Series tree_of(std::size_t rung) const;
  /// In a function or a block, new tags are its own unless they have an address.
  void declare(Edit& edit, std::vector<Tag> tags) const;
  Change with_rung(std::size_t index, Rung rung) const;
  Change with_tree(std::size_t index, const Series& tree) const;
  void put(std::string label, const DropPlace& place, Series parts, std::vector<Tag> declared = {});
  DropPlace place_after_cursor() const;
  void paste_rungs(std::vector<Rung> pasted);

  Document& document_;
  std::size_t program_;
  NamesCache names_{document_};
  bool alive_ = true;
  bool committing_ = false;
  LadderSelection selection_;
  Connection connection_;
};

}  // namespace stile
