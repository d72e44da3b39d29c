#pragma once

#include <functional>

#include "ide/widgets/row_window.hpp"
#include "search/cross_reference.hpp"

namespace stile {

struct FoundRow {
  /// "Main, rung 3".
  std::string place;
  /// Such as "write", or the field that the text is in.
  std::string kind;
  bool is_write = false;
  std::string text;
  /// The part of the text to mark.
  std::size_t start = 0;
  std::size_t length = 0;
};

FoundRow row_for(const Mention& mention, const Project& project);

/// Places that a search has found. However many there are, only those that show are put into words.
class ResultList final : public RowWindow {
 public:
  ResultList(wxWindow* parent, const wxString& name, std::function<void(std::size_t)> activate)
      : RowWindow(parent, name, 24), activate_(std::move(activate)) {}

  void set_results(std::size_t count, std::function<FoundRow(std::size_t)> row, std::string empty_text);

 private:
  void paint_row(Scene& scene, std::size_t index, const Rect& rect) override;
  std::string empty_text() const override { return empty_text_; }
  void row_activated(std::size_t row) override { activate_(row); }

  std::function<void(std::size_t)> activate_;
  std::function<FoundRow(std::size_t)> row_;
  std::string empty_text_;
};

}  // namespace stile
