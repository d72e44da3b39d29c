#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "common/error.hpp"
#include "editors/screen/screen_art.hpp"
#include "editors/screen/screen_pieces.hpp"

namespace stile {

/// The selection on one page, and every edit of it. One that cannot be made throws Error and changes nothing.
class ScreenTool {
 public:
  using Indices = std::vector<std::uint32_t>;
  using Objects = std::vector<PanelNode>;
  enum class Edge : std::uint8_t { Left, Centre, Right, Top, Middle, Bottom };

  ScreenTool(Document& document, std::uint32_t page);

  Document& document() const { return document_; }
  const Names& names() const { return names_.of(std::nullopt); }
  const PanelNode& panel() const { return document_.project().panel; }
  /// False once the page has been deleted. Nothing else may then be called.
  bool alive() const { return !level_.empty(); }
  const PanelNode& page() const { return panel().children[level_[0]]; }
  ScreenArt& art() const;

  /// The page, or the group in it whose members are being edited.
  const PanelPath& level() const { return level_; }
  const Objects& objects() const { return find_node(panel(), level_)->children; }
  PanelPath path_of(std::uint32_t index) const;
  /// In order.
  const Indices& selection() const { return selection_; }
  Objects selected() const;
  /// Null unless exactly one is selected.
  const PanelNode* current() const { return selection_.size() == 1 ? &objects()[selection_[0]] : nullptr; }
  void select(Indices indices);
  void select_all();
  /// Selects what a problem's place names.
  void show(const PanelPath& path);
  void enter_group();
  void leave_group();
  Signal<> selection_changed;

  /// Puts it in front, with its corner at `corner`, and selects it. What it needs is added unless it is there.
  void add(Piece piece, std::optional<Point> corner, std::string label);
  /// The objects as they would be if the selection's bounds were `to`.
  Objects transformed(const Rect& to) const;
  void transform_to(const Rect& to, std::string label);
  void erase();
  std::string copy() const { return piece_text(piece_of(panel(), selected())); }
  void paste(const std::string& text);
  void group();
  void ungroup();
  /// The selection becomes a faceplate and one use of it. Each tag that it names becomes a parameter.
  void make_faceplate(std::string_view name);
  /// One object alone is aligned with the page.
  void align(Edge edge);
  /// Makes the gaps equal.
  void distribute(bool across);
  void restack(bool to_front);
  /// On each selected object that has that property.
  void set_property(std::string_view name, std::string_view value);
  /// Makes the current object show the tag: as its value, as one more pen, or as its next argument.
  void bind(const std::string& tag);
  /// Declares the tag too, in the same step of undo.
  void bind_new(const Tag& tag);
  void remove_pen(std::uint32_t pen);

 private:
  void follow(const Edit& inverse);
  /// `first` are changes to the panel's own children, which may only add to their end.
  void commit(std::string label, Objects after, Indices selection, std::vector<Change> first = {});
  void place_each(std::string label, const Indices& order, const std::function<Point(const Rect&)>& corner_for);
  Objects unselected() const;

  Document& document_;
  NamesCache names_{document_};
  mutable std::unique_ptr<ScreenArt> art_;
  PanelPath level_;
  Indices selection_;
  Connection on_change_;
};

}  // namespace stile
