#pragma once

#include "ide/pages/reports/report_page.hpp"
#include "ide/widgets/result_list.hpp"

class wxChoice;
class wxSearchCtrl;

namespace stile {

/// Every name and bare address with how often it is read and written, and beneath that where the selected one is.
class CrossReferencePage final : public ReportPage {
 public:
  enum class Shown : std::uint8_t { All, Unused, NeverWritten, WrittenTwice };

  CrossReferencePage(wxWindow* parent, Shell& shell);

  std::string title() const override;
  void show_only(Shown shown);
  void SetFocus() override;
  std::string current_variable() const override;
  /// Only unused tags can be deleted from here.
  bool can_delete() const override { return !chosen_unused().empty(); }
  void delete_selection() override;

 private:
  class Entries;

  void work_out() override;
  void list();
  void list_mentions(int row);
  std::vector<Place> chosen_unused() const;

  Project project_;
  std::vector<Referenced> all_;
  std::vector<const Referenced*> listed_;
  const Referenced* selected_ = nullptr;
  wxSearchCtrl* filter_;
  wxChoice* shown_;
  Entries* entries_;
  ResultList* mentions_;
};

}  // namespace stile
