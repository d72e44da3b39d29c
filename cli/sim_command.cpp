#include <iostream>
#include <random>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "cli/input_table.hpp"
#include "cli/value_rows.hpp"
#include "common/files.hpp"
#include "common/name_lists.hpp"
#include "common/table.hpp"
#include "common/text.hpp"
#include "editors/trace/trace_scene.hpp"
#include "project/project_file.hpp"
#include "runtime/debug/flight_recorder.hpp"
#include "runtime/debug/oscilloscope.hpp"
#include "runtime/debug/past.hpp"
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
  static const auto spread = [] {
    std::array<std::array<std::uint8_t, 8>, 256> table{};
    for (std::size_t index = 0; index < 8 * table.size(); ++index)
      table[index / 8][index % 8] = index / 8 >> index % 8 & 1;
    return table;
  }();
  std::vector<std::uint8_t> inputs((std::size_t{map.count(Area::I)} + 63) / 64 * 64);
  for (std::uint8_t* next = inputs.data(); next != inputs.data() + inputs.size();) {
    const std::uint64_t bits = random();
    for (unsigned shift = 0; shift < 64; shift += 8, next += 8)
      std::memcpy(next, spread[bits >> shift & 0xFF].data(), 8);
  }
  machine.feed(map.begin(Area::I), std::span(inputs).first(map.count(Area::I)));
}

void report(const Incident& incident, Code code, const std::string& file, const Build& build, const Image& image,
            std::int64_t scan) {
  const Place place = place_of(incident, image, build.project);
  std::cerr << problem_line(file, file_line(place, build.project), code,
                            fmt::format("{} (scan {})", describe(incident, image), scan))
            << '\n';
}

/// The plot and the recording that have been asked for.
class RunFiles {
 public:
  RunFiles(const SimOptions& options, Machine& machine, const Variables& variables) : options_(options) {
    if (!options.record.empty()) recorder_.emplace(most_recorder_megabytes << 20).follow(machine, 0);
    if (options.plot.empty()) return;
    locations_ = trace_locations(names_in(options.watch), variables);
    trace_ = empty_trace(names_in(options.watch), locations_);
  }

  void sample(Simulation& simulation) {
    if (!locations_.empty())
      add_sample(trace_, locations_, simulation.machine().memory(), simulation.scans(),
                 (simulation.scans() - 1) * simulation.period());
  }

  void write(const Build& build, const Machine& machine) {
    if (!options_.plot.empty()) write_file_atomically(options_.plot, trace_svg(trace_));
    if (!recorder_) return;
    RecordingData data = recorder_->copy_out([](const auto& job) { job(); });
    data.programs = {{build.image, project_xml(build.project)}};
    if (machine.fault()) data.cause = "Fault: " + describe(*machine.fault(), machine.image());
    write_file_atomically(options_.record, encode_recording(data));
  }

 private:
  const SimOptions& options_;
  std::optional<FlightRecorder> recorder_;
  std::vector<Location> locations_;
  Trace trace_;
};

ExitStatus simulate(const std::string& file, const Build& build, const SimOptions& options) {
  const auto image = std::make_shared<const Image>(decode_image(build.image));
  const Variables variables(*image);
  Simulation simulation(build, image, variables, period_of(options, *image),
                        options.engine == "reference" ? EngineKind::Reference : EngineKind::Fast);
  Machine& machine = simulation.machine();
  InputTable inputs =
      options.inputs.empty() ? InputTable() : InputTable(read_file(options.inputs), options.inputs, variables);
  std::mt19937_64 random(options.random_seed.value_or(0));

  RunFiles files(options, machine, variables);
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
    machine.credit("the plant model");
    simulation.step_plant();
    machine.credit("the simulation's inputs");
    if (options.random_seed) redraw_inputs(machine, random);
    inputs.write_before(scan, machine);
    const bool divided_by_zero = machine.engine().zero_divisions() > 0;
    simulation.scan();
    files.sample(simulation);
    if (!divided_by_zero && machine.engine().zero_divisions() > 0) {
      report(machine.engine().last_zero_division(), Code::DividedByZero, file, build, machine.image(), scan);
    }
    if (machine.fault()) {
      report(*machine.fault(), Code::Fault, file, build, machine.image(), scan);
      files.write(build, machine);
      return exit_fault;
    }
    if (scan % options.every != 0) continue;
    std::cout << scan << value_cells(variables, watched, machine.memory()) << '\n';
  }
  files.write(build, machine);
  return exit_success;
}

}  // namespace

ExitStatus sim_command(const std::string& file, const SimOptions& options) {
  for (const std::string& output : {options.plot, options.record}) refuse_to_overwrite(file, output);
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
