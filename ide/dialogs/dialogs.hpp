#pragma once

#include <wx/window.h>

#include <optional>
#include <string>

#include "ide/commands.hpp"
#include "project/document.hpp"

namespace stile {

/// A name and a template. Nothing if the user cancels.
std::optional<Project> ask_new_project(wxWindow& parent);

struct NewProgram {
  std::string name;
  std::string language;
};
std::optional<NewProgram> ask_new_program(wxWindow& parent, const ProgramKindInfo& kind, const Project& project);

void lock_or_unlock(wxWindow& parent, Document& document, std::size_t index);

std::optional<std::string> ask_text(wxWindow& parent, const std::string& title, const std::string& question,
                                    const std::string& proposal);

inline constexpr const char* project_files = "Stile projects (*.stile)|*.stile|All files|*";
inline constexpr const char* csv_files = "Tables (*.csv)|*.csv;*.CSV;*.txt";
inline constexpr const char* group_files = "Groups and projects (*.stile)|*.stile";
/// With a name to propose, a file to save. Empty if the user cancels.
std::filesystem::path ask_file(wxWindow& parent, std::string_view title, std::string_view types,
                               const wxString& proposal = "");
void show_keys(wxWindow& parent, const Commands& commands);
void show_about(wxWindow& parent);

}  // namespace stile
