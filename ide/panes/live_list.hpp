#pragma once

#include "ide/pane.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// A list that says what is so at each sample, and is replaced only when that changes.
class LiveList : public ListWindow, public Pane {
 public:
  LiveList(wxWindow* parent, const wxString& name, std::string empty_text, Shell& shell,
           std::vector<std::string_view> menu);

 protected:
  virtual std::vector<ListRow> rows() = 0;
  void list();

  Shell& shell_;
  std::vector<Connection> connections_;

 private:
  std::string shown_;
};

}  // namespace stile
