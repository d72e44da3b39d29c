#pragma once

#include "workbench/debug/time_travel.hpp"

namespace stile {

/// Asks "why?" and "what if?" of the open recording, or else of the current controller's recent past.
class Inquiry {
 public:
  struct Finding {
    std::string text;
    /// Nothing for a remark.
    std::optional<std::uint64_t> scan;
    std::string name;
    std::optional<CodePlace> place;
    std::optional<std::uint32_t> probe;
  };

  Inquiry(Workbench& workbench, TimeTravel& travel, const Post& post);

  bool is_possible() const { return travel_.is_showing() || travel_.can_fetch(); }
  /// These throw Error.
  void why(const std::string& name);
  void what_if();
  void save_as_test();
  void cancel();

  /// Empty until something has been asked.
  const std::string& question() const { return question_; }
  bool is_busy() const { return is_busy_; }
  const std::vector<Finding>& findings() const { return findings_; }
  /// What the findings are about.
  const std::shared_ptr<const Recording>& recording() const { return recording_; }
  /// Moves the workbench to a finding's scan, and returns its place in the project.
  Place visit(const Finding& finding);

  Signal<> changed;

 private:
  using Study = std::function<std::vector<Finding>(Player&, Instant)>;

  void ask(std::string question, const Study& study, const std::function<void()>& then = {});
  void conclude(std::vector<Finding> findings);

  Workbench& workbench_;
  TimeTravel& travel_;
  std::string question_;
  bool is_busy_ = false;
  std::vector<Finding> findings_;
  std::shared_ptr<const Recording> recording_;
  std::vector<Connection> connections_;
  Errand errand_;
};

}  // namespace stile
