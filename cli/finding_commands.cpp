#include <iostream>

#include "cli/report_commands.hpp"
#include "common/table.hpp"
#include "common/text.hpp"
#include "compiler/problem.hpp"
#include "project/project_file.hpp"
#include "search/address_move.hpp"
#include "search/cross_reference.hpp"
#include "search/rename.hpp"

namespace stile {
namespace {

ExitStatus save_with(Document& document, Edit edit, const std::string& file) {
  document.commit(std::move(edit));
  if (document.modified()) document.save_as(file);
  return exit_success;
}

void print_table(const Document& document) {
  std::cout << "name,address,access,place,by\n";
  for (const Referenced& entry : cross_reference(document)) {
    const std::string head =
        csv_cell(inert_in_spreadsheets(entry.name)) + "," + (entry.span ? entry.span->text() : "") + ",";
    if (entry.mentions.empty()) std::cout << head << "unused,,\n";
    for (const Mention& each : entry.mentions)
      std::cout << head << csv_cell(name_of(each.access)) << ','
                << csv_cell(inert_in_spreadsheets(describe(each.place, document.project()))) << ',' << csv_cell(each.by)
                << '\n';
  }
}

}  // namespace

ExitStatus uses_command(const std::string& file, const std::string& name, bool only_unused) {
  const Document document(load_project(file));
  const Project& project = document.project();
  if (only_unused) {
    for (const Referenced& entry : cross_reference(document)) {
      if (entry.is_unused())
        std::cout << fmt::format("{}:{}: {}\n", file, file_line(entry.declared->place, project), excerpt(entry.name));
    }
  } else if (name.empty()) {
    print_table(document);
  } else {
    const Referenced found = uses_of(document, std::nullopt, name);
    for (const Mention& each : found.mentions)
      std::cout << fmt::format("{}:{}: {}: {} {}{}\n", file, file_line(each.place, project),
                               describe(each.place, project), name_of(each.access), excerpt(each.path),
                               each.by.empty() ? "" : " (" + each.by + ")");
  }
  return exit_success;
}

ExitStatus rename_command(const std::string& file, const std::string& old_name, const std::string& name) {
  Document document(load_project(file));
  const DeclaredNames names(document.project());
  const Declared* const what = names.find_path(std::nullopt, old_name);
  const bool is_declared = what && same_name(what->name, old_name);
  const std::optional<std::size_t> program = find_named(document.project().programs, old_name);
  if (!is_declared && !program) fail("{} has no tag, step, point, program or type '{}'", file, excerpt(old_name));
  save_with(document,
            is_declared ? rename(document, *what, name)
                        : program_renamed(document, static_cast<std::uint32_t>(*program), name),
            file);
  const std::string warning = warning_after_rename(document.project(), old_name.substr(old_name.rfind('.') + 1));
  if (!warning.empty()) std::cerr << warning << '\n';
  return exit_success;
}

ExitStatus move_command(const std::string& file, const std::string& from, const std::string& to, std::uint32_t count) {
  Document document(load_project(file));
  return save_with(document, move_addresses(document, parse_address(from), count, parse_address(to)), file);
}

}  // namespace stile
