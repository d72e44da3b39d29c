#include "tests/support/panel_rig.hpp"

#include "project/project_file.hpp"

namespace stile::test {
namespace {

class FakeLogin final : public Login {
 public:
  explicit FakeLogin(std::optional<UserRole> role) : role_(role) {}

  std::optional<User> identify() override {
    return role_ ? std::optional(User{std::string(name_of(*role_)), *role_}) : std::nullopt;
  }
  void log_in(const std::string& name, const std::string& password) override {
    if (password != "secret") fail("the password is wrong");
    role_ = user_role_named(name);
  }
  void log_out() override { role_.reset(); }
  const std::string& address() const override { return address_; }

 private:
  std::optional<UserRole> role_;
  std::string address_ = "192.0.2.9";
};

}  // namespace

Project with_panel(Project project, const std::string& xml, const std::string& attributes) {
  project.panel =
      parse_project("<project format=\"1\"><panel " + attributes + ">" + xml + "</panel></project>", "panel").panel;
  return project;
}

Project with_screen(Project project, const std::string& objects, const std::string& more) {
  return with_panel(std::move(project), R"(<screen name="One" number="1">)" + objects + "</screen>" + more);
}

Lines texts_of(const Scene& scene) {
  Lines texts;
  for (const Shape& shape : scene.shapes()) {
    if (const auto* text = std::get_if<Text>(&shape)) texts.push_back(text->text);
  }
  return texts;
}

PanelRig::PanelRig(const Project& project, const std::string& folder, std::int64_t start)
    : plc(project), state(folder), image_(&plc.machine.image(), [](const Image*) {}) {
  plc.now = start * millisecond;
  service.emplace(*this, state, now());
  run(20);
}

void PanelRig::run(std::int64_t milliseconds) {
  for (const Duration end = plc.now + milliseconds * millisecond; plc.now < end;) {
    plc.scan();
    if (plc.now % (20 * millisecond) == 0 || plc.now >= end) service->tick(now());
    for (Viewer* viewer : viewers) {
      if (!viewer->silent && plc.now % (200 * millisecond) == 0) viewer->session.take({});
    }
  }
  service->history().flush();
}

void PanelRig::write(const std::vector<Assignment>& values) {
  std::vector<Value> stores;
  for (const Assignment& each : values) {
    const Variable variable = plc.variables.find_value(each.name);
    if (plc.machine.memory().is_forced(variable.location)) fail("{} is forced", each.name);
    stores.push_back(plc.variables.parse(variable, each.value));
  }
  for (const Value& store : stores) plc.machine.write(store);
  plc.scan();
}

Sample PanelRig::sample(const SampleRequest& request) {
  Sample sample{{.mode = plc.machine.mode(), .project = image_->name, .fingerprint = "rig"}};
  for (const std::string& name : request.names)
    sample.readings.push_back(
        {.value = plc.variables.format(plc.variables.find_value(name), plc.machine.memory(), ValueStyle::Literal)});
  return sample;
}

PanelCapture PanelRig::capture(const Image* known, Memory* mirror) {
  if (known == image_.get()) copy_for_panel(*known, plc.machine.memory(), *mirror);
  return {image_, plc.machine.mode()};
}

void PanelRig::set_clock(Duration calendar) {
  plc.machine.write({image_->map.clock_offset(), to_bits(calendar - virtual_epoch - plc.now)});
  plc.scan();
}

Viewer::Viewer(PanelRig& rig, std::optional<UserRole> role)
    : session(*rig.service, std::make_unique<FakeLogin>(role)), rig_(rig) {
  rig.viewers.push_back(this);
  look();
}

std::string Viewer::look() {
  std::string frame = session.frame();
  mirror.apply(frame);
  return frame;
}

Scene Viewer::scene() {
  rig_.run(10);
  look();
  return mirror.scene();
}

bool Viewer::shows(const std::string& text) {
  const Lines all = texts_of(scene());
  return std::find(all.begin(), all.end(), text) != all.end();
}

Point Viewer::find(const std::string& text) {
  const Scene shown = scene();
  std::optional<Point> last;
  for (const Shape& shape : shown.shapes()) {
    if (const auto* words = std::get_if<Text>(&shape); words && words->text == text) last = words->rect.centre();
  }
  if (!last) fail("the panel has no '{}', but {}", text, texts());
  return *last;
}

void Viewer::send(const PanelEvent& event) { session.take({&event, 1}); }

void Viewer::click(Point at) {
  send({PanelEvent::Kind::Down, at.x, at.y});
  send({PanelEvent::Kind::Up, at.x, at.y});
}

void Viewer::click(const Lines& captions) {
  for (const std::string& caption : captions) click(find(caption));
}

void Viewer::keys(const std::string& names) {
  for (const std::string& name : split(names, ' ')) {
    for (const PanelEvent::Kind kind : {PanelEvent::Kind::KeyDown, PanelEvent::Kind::KeyUp})
      send({.kind = kind, .key = name});
  }
}

void Viewer::enter(const std::string& text) {
  for (const char character : text) send({.kind = PanelEvent::Kind::KeyDown, .key = std::string(1, character)});
  keys("Enter");
}

}  // namespace stile::test
