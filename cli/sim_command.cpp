#include <iostream>
#include <random>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "cli/input_table.hpp"
#include "cli/name_lists.hpp"
#include "common/table.hpp"
#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "scripting/simulation.hpp"

namespace stile {
namespace {

Duration period_of(const SimOptions& options, const Image& image) {
  const std::optional<Duration> period = options.period ? parse_duration(*options.period) : image.tick();
  if (!period || *period <= 0)
    fail("--period takes a positive duration such as 10ms, not '{}'", excerpt(*options.period));
  constexpr Duration longest_run = Duration{250} * 365 * day;
  if (Wide{*period} * (options.scans - 1) > longest_run)
    fail("--scans times --period is more than the clock's 250 years");
  return *period;
}

void redraw_inputs(Machine& machine, std::mt19937_64& random) {
  const MemoryMap& map = machine.image().map;
  std::uint64_t bits = 0;
  for (std::uint32_t index = 0; index < map.count(Area::I); ++index) {
    if (index % 64 == 0) bits = random();
    machine.terminals().store({map.begin(Area::I) + index}, bits >> index % 64);
  }
}

void report(const Incident& incident, Code code, const std::string& file, const Build& build, const Image& image,
            std::int64_t scan) {
  const Place place = place_of(incident, image, build.project);
  std::cerr << problem_line(file, file_line(place, build.project), code,
                            fmt::format("{} (scan {})", describe(incident, image), scan))
            << '\n';
}

ExitStatus simulate(const std::string& file, const Build& build, const SimOptions& options) {
  const auto image = std::make_shared<const Image>(decode_image(build.image));
  const Variables variables(*image);
  Simulation simulation(build, image, variables, period_of(options, *image));
  Machine& machine = simulation.machine();
  InputTable inputs = options.inputs.empty() ? InputTable() : InputTable(options.inputs, variables);
  std::mt19937_64 random(options.random_seed.value_or(0));

  std::string row = "scan";
  std::vector<Variable> watched;
  for (const std::string& name : names_in(options.watch)) {
    watched.push_back(variables.find_value(name));
    row += "," + csv_cell(name);
  }
  std::cout << row << '\n';

  if (!options.without_plant && has_plant(build.project)) {
    simulation.sandbox().output = [](const std::string& line) { std::cerr << line << '\n'; };
    simulation.start_plant();
  }
  for (std::int64_t scan = 1; scan <= options.scans && std::cout; ++scan) {
    simulation.step_plant();
    if (options.random_seed) redraw_inputs(machine, random);
    inputs.write_before(scan, machine);
    const bool divided_by_zero = machine.engine().zero_divisions() > 0;
    simulation.scan();
    if (!divided_by_zero && machine.engine().zero_divisions() > 0) {
      report(machine.engine().last_zero_division(), Code::DividedByZero, file, build, machine.image(), scan);
    }
    if (machine.fault()) {
      report(*machine.fault(), Code::Fault, file, build, machine.image(), scan);
      return exit_fault;
    }
    if (scan % options.every != 0) continue;
    row = std::to_string(scan);
    for (const Variable& variable : watched) {
      const std::string value = variables.format(variable, machine.memory(), ValueStyle::Plain);
      row += "," + csv_cell(variables.type_of(variable).is_string() ? inert_in_spreadsheets(value) : value);
    }
    std::cout << row << '\n';
  }
  return exit_success;
}

}  // namespace

ExitStatus sim_command(const std::string& file, const SimOptions& options) {
  const Build build = compile_file(file, Warnings::Grouped);
  try {
    return build.succeeded() ? simulate(file, build, options) : exit_problems;
  } catch (const ScriptError& error) {
    std::cerr << problem_line(file, file_line(error.place, build.project), Code::Script,
                              describe(error.place, build.project) + ": " + error.what())
              << '\n';
    return exit_problems;
  }
}

}  // namespace stile
