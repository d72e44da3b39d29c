#pragma once

#include "runtime/panel/service.hpp"
#include "runtime/screens/colours.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {

/// Gives it a panel, as the project file writes the inside of one.
Project with_panel(Project project, const std::string& xml, const std::string& attributes = "");
/// The same, with those objects on screen 1.
Project with_screen(Project project, const std::string& objects, const std::string& more = "");
Lines texts_of(const Scene& scene);

/// A controller and its panel service on a virtual clock.
class PanelRig final : public PanelHost {
 public:
  /// With a folder, the history lasts.
  explicit PanelRig(const Project& project, const std::string& folder = "", std::int64_t start = 0);

  /// Scans every 10 ms, and ticks as the service would. Each viewer that is not silent says that it is there.
  void run(std::int64_t milliseconds);

  void write(const std::vector<Assignment>& values) override;
  Sample sample(const SampleRequest& request) override;
  PanelCapture capture(const Image* known, Memory* mirror) override;
  void set_clock(Duration calendar) override;
  void audit(LogEntry entry) override { audits.push_back(entry.user + " " + entry.text); }
  void set_diagnostic(const std::string& topic, std::string text) override { diagnostics[topic] = text; }

  Plc plc;
  Lines audits;
  std::map<std::string, std::string> diagnostics;
  std::vector<class Viewer*> viewers;
  StateFolder state;
  std::optional<PanelService> service;

 private:
  Moment now() const { return {plc.now / millisecond, (virtual_epoch + plc.now) / millisecond}; }

  std::shared_ptr<const Image> image_;
};

/// Someone at a panel. Any role's name logs in as that role, with the password "secret".
class Viewer {
 public:
  explicit Viewer(PanelRig& rig, std::optional<UserRole> role = UserRole::Operator);
  ~Viewer() { std::erase(rig_.viewers, this); }
  Viewer(const Viewer&) = delete;
  Viewer& operator=(const Viewer&) = delete;

  /// Takes the next frame, and returns it.
  std::string look();
  Scene scene();
  /// With | between them.
  std::string texts() { return join(texts_of(scene()), "|"); }
  bool shows(const std::string& text);
  /// Of the last that matches. Throws if there is none.
  Point find(const std::string& text);

  void send(const PanelEvent& event);
  void down(const std::string& text) { send({PanelEvent::Kind::Down, find(text).x, find(text).y}); }
  void up() { send({PanelEvent::Kind::Up}); }
  void click(Point at);
  /// Each in turn.
  void click(const Lines& captions);
  void click(const char* caption) { click(find(caption)); }
  /// Names with spaces between them.
  void keys(const std::string& names);
  /// And then Enter.
  void enter(const std::string& text);

  bool silent = false;
  FrameMirror mirror;
  PanelSession session;

 private:
  PanelRig& rig_;
};

}  // namespace stile::test
