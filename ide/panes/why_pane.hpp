#pragma once

#include "ide/panes/live_list.hpp"

namespace stile {

/// The answer to "why?" or "what if?". A click on a line goes to its scan and its place.
class WhyPane final : public LiveList {
 public:
  WhyPane(wxWindow* parent, Shell& shell);

  std::string current_variable() const override;

 private:
  std::vector<ListRow> rows() override;
};

}  // namespace stile
