#pragma once

#include <wx/panel.h>
#include <wx/timer.h>

#include "ide/pane.hpp"
#include "ide/widgets/result_list.hpp"
#include "search/text_search.hpp"

class wxCheckBox;
class wxStaticText;
class wxTextCtrl;

namespace stile {

/// Find and replace, and the uses of a name. What it lists follows the project as that changes.
class FindPane final : public wxPanel, public Pane {
 public:
  FindPane(wxWindow* parent, Shell& shell);

  /// With no text, it keeps what it has.
  void find(const std::string& text, bool to_replace);
  /// Throws Error if the name means nothing there.
  void list_uses(TagOwner program, const std::string& path);
  bool has_results() const { return list_->row_count() > 0; }
  void show_next(bool backwards);
  void replace(bool all);
  void SetFocus() override;

 private:
  struct WantedUses {
    std::string program;
    std::string path;
  };

  TextQuery query() const;
  void search();
  void search_uses();
  void go_to(std::size_t row);
  void on_key(wxKeyEvent& event);

  Shell& shell_;
  wxTextCtrl* wanted_;
  wxCheckBox* match_case_;
  wxCheckBox* whole_word_;
  wxTextCtrl* replacement_;
  wxStaticText* summary_;
  ResultList* list_;
  /// Nothing while it lists text.
  std::optional<WantedUses> uses_;
  /// As it was searched, since the places are of that.
  Project searched_;
  std::uint64_t searched_revision_ = 0;
  std::vector<TextHit> hits_;
  std::vector<Mention> mentions_;
  wxTimer pause_{this};
  std::vector<Connection> connections_;
};

}  // namespace stile
