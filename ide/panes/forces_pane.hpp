#pragma once

#include "ide/panes/live_list.hpp"

namespace stile {

/// Every force in the controller, with who set it and when.
class ForcesPane final : public LiveList {
 public:
  ForcesPane(wxWindow* parent, Shell& shell);

  std::string current_variable() const override;

 private:
  std::vector<ListRow> rows() override;
};

}  // namespace stile
