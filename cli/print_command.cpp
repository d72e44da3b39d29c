#include <iostream>

#include "cli/compile_file.hpp"
#include "cli/report_commands.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "common/translation.hpp"
#include "project/project_file.hpp"
#include "reports/pdf_writer.hpp"

namespace stile {
namespace {

template <typename List>
std::size_t index_among(const List& list, std::string_view option, const std::string& wanted, const auto& name_of) {
  std::vector<std::string> names;
  for (const auto& each : list) {
    if (same_name(name_of(each), wanted)) return names.size();
    names.emplace_back(name_of(each));
  }
  fail("{}: there is no '{}'; choose from: {}", option, excerpt(wanted), join(names, ", "));
}

}  // namespace

ExitStatus print_command(const std::string& file, const std::string& output, const PrintCommandOptions& options) {
  refuse_to_overwrite(file, output);
  const std::vector<Language> languages = installed_languages();
  use_language(
      languages[index_among(languages, "--language", options.language, [](const Language& each) { return each.code; })]
          .code);
  PrintOptions print{.paper = paper_sizes[index_among(paper_sizes, "--paper", options.paper,
                                                      [](const PaperSize& each) { return each.name; })],
                     .file = std::filesystem::path(file).filename().string(),
                     .date = today()};
  for (std::size_t part = 0; part < printed_part_names.size() && !options.only.empty(); ++part)
    print.left_out.insert(static_cast<PrintedPart>(part));
  for (const std::string& part : options.only)
    print.left_out.erase(static_cast<PrintedPart>(index_among(printed_part_names, "--only", part, std::identity())));
  Progress unwatched;
  const Printout printout(load_project(file), print, unwatched);
  const Pdf pdf = to_pdf(printout, unwatched);
  write_file_atomically(output, pdf.bytes);
  for (const std::string& shortfall : pdf.shortfalls) std::cerr << output << ": " << shortfall << '\n';
  std::cout << output << ": " << count_of(printout.page_count(), "page") << '\n';
  return exit_success;
}

}  // namespace stile
