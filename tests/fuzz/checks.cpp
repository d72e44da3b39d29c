#include "tests/fuzz/checks.hpp"

#include <algorithm>
#include <cstring>

#include "common/error.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"
#include "runtime/engine/machine.hpp"

namespace stile::fuzz {

void check_saving(const Project& project) {
  const std::string saved = project_xml(project);
  const Project loaded = parse_project(saved, "saved");
  require(project_xml(loaded) == saved, "a saved project saves to the same bytes again", saved);
  require(loaded == project, "a saved project loads as it was", saved);
}

std::string check_building(Project project) {
  const Build build = compile(std::move(project));
  require(build.succeeded() == (build.error_count() == 0), "there is either an image or an error");
  for (const Problem& problem : build.problems) {
    const std::string place = describe(problem.place, build.project);
    if (problem.is_error()) return fmt::format("{} {}: {}", code_text(problem.code), place, problem.message);
  }
  const auto image = std::make_shared<const Image>(decode_image(build.image));
  check_panel(image);
  const bool agree = run_both_engines(image);
  // A locked program's bytecode is not the compiler's own.
  const auto is_locked = [](const Program& program) { return program.lock.has_value(); };
  require(agree || std::any_of(build.project.programs.begin(), build.project.programs.end(), is_locked),
          "the engines agree");
  return std::string(accepted);
}

bool run_both_engines(const std::shared_ptr<const Image>& image) {
  constexpr std::int64_t short_budget = 2000;
  Machine reference(image, EngineKind::Reference), fast(image, EngineKind::Fast);
  for (Machine* machine : {&reference, &fast}) {
    machine->set_mode(Mode::Run);
    for (std::uint32_t scan = 0; scan < 4; ++scan) {
      for (std::uint32_t input = 1; input <= std::min(8U, image->map.count(Area::I)); ++input)
        machine->feed(image->map.item(Area::I, input), scan >> input % 2 & 1);
      machine->scan({.now = scan * second, .cut_at = watchdog_budget - short_budget});
    }
  }
  return std::memcmp(reference.memory().bytes(), fast.memory().bytes(), image->memory_size()) == 0;
}

}  // namespace stile::fuzz
