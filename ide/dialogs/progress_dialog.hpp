#pragma once

#include <wx/window.h>

#include <functional>
#include <memory>
#include <optional>

#include "common/progress.hpp"

namespace stile {

/// False if the user cancelled.
bool run_with_progress(wxWindow& parent, const std::string& title, std::function<void(Progress&)> work);

/// Runs `work` on another thread and, unless it is quick, shows its progress and a button to cancel. Cancelled work is
/// left to end by itself, so it must own all that it uses. What it throws is thrown here.
template <typename Result>
std::optional<Result> with_progress(wxWindow& parent, const std::string& title, std::function<Result(Progress&)> work) {
  const auto result = std::make_shared<std::optional<Result>>();
  const bool is_done = run_with_progress(
      parent, title, [result, work = std::move(work)](Progress& progress) { *result = work(progress); });
  return is_done ? std::move(*result) : std::nullopt;
}

/// Before the program ends.
void wait_for_cancelled_work();

}  // namespace stile
