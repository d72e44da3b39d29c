#include "ide/dialogs/progress_dialog.hpp"

#include <wx/gauge.h>
#include <wx/timer.h>

#include <future>

#include "ide/dialogs/form.hpp"

namespace stile {
namespace {

std::vector<std::future<void>> cancelled_work;

bool is_over(const std::future<void>& work, int milliseconds = 0) {
  return work.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
}

}  // namespace

bool run_with_progress(wxWindow& parent, const std::string& title, std::function<void(Progress&)> work) {
  constexpr int steps = 1000, unnoticed_milliseconds = 400;
  std::erase_if(cancelled_work, [](const std::future<void>& each) { return is_over(each); });
  const auto progress = std::make_shared<Progress>();
  std::future<void> running = std::async(std::launch::async, [progress, work = std::move(work)] { work(*progress); });
  if (!is_over(running, unnoticed_milliseconds)) {
    Form form(parent, title);
    auto* gauge = form.add(new wxGauge(&form, wxID_ANY, steps));
    bool has_ended = false;
    wxTimer timer(&form);
    form.Bind(wxEVT_TIMER, [&](wxTimerEvent&) {
      if (is_over(running) && form.IsModal() && !std::exchange(has_ended, true)) return form.EndModal(wxID_OK);
      progress->done() < 0 ? gauge->Pulse()
                           : gauge->SetValue(static_cast<int>(std::min(progress->done(), 1.0) * steps));
    });
    timer.Start(50);
    form.run_until_cancelled();
    if (!has_ended) {
      progress->cancel();
      cancelled_work.push_back(std::move(running));
      return false;
    }
  }
  running.get();
  return true;
}

void wait_for_cancelled_work() { cancelled_work.clear(); }

}  // namespace stile
