// Tags, points, recipes and a simulation's inputs. Each reader is given every input.
#include "cli/input_table.hpp"
#include "common/problem_codes.hpp"
#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "editors/connections/point_table.hpp"
#include "editors/screen/recipe_table.hpp"
#include "interchange/tag_table.hpp"
#include "tests/fuzz/checks.hpp"
#include "tests/fuzz/samples.hpp"

namespace stile::fuzz {
namespace {

const Project& plant() {
  static const Project project = [] {
    Project made{.settings = {"Fuzz"}};
    for (const char* type : {"BOOL", "INT", "ULINT", "WORD", "REAL", "TIME", "DT", "CHAR", "STRING", "WSTRING"})
      made.tags.push_back({fmt::format("My_{}", type), type});
    made.tags.push_back({"Row", "ARRAY[1..3] OF DINT"});
    made.tags.push_back({"Phase", "(Early, Late)"});
    made.connections.children.push_back({"device", {{"name", "Meter"}, {"host", "127.0.0.1"}}});
    return made;
  }();
  return project;
}

Project edited(const Edit& edit) {
  Project project = plant();
  apply(project, edit);
  check_saving(project);
  return project;
}

/// What Stile wrote itself is not to be refused.
void check_reading_back(const std::string& table, const auto& changes_nothing) {
  try {
    require(changes_nothing(table), "importing an export changes nothing", table);
  } catch (const FileError& error) {
    require(false, "an export can be imported", table + error.what());
  }
}

void take_tags(std::string_view input) {
  const Project project = edited(read_tag_table(plant(), {}, input, "input").edit(plant(), true));
  check_reading_back(tags_table(project.tags), [&](const std::string& table) {
    return read_tag_table(project, {}, table, "export").count(TagImport::Row::Outcome::Same) == project.tags.size();
  });
}

void take_pasted_tags(std::string_view input) {
  TagImport pasted;
  try {
    pasted = read_pasted_tags(plant(), {}, input);
  } catch (const Error& error) {
    // A clipboard is no file, so this alone may be refused without a line.
    throw FileError("input", 1, Code::FileValue, error.what());
  }
  edited(pasted.edit(plant(), true));
}

void take_points(std::string_view input) {
  const Project project = edited(import_points(plant(), 0, input, "input"));
  check_reading_back(points_csv(project, 0), [&](const std::string& table) {
    return import_points(project, 0, table, "export").changes.empty();
  });
}

void take_recipes(std::string_view input) {
  const Document document(edited(import_recipes(Document(plant()), input, "input")));
  check_reading_back(recipes_csv(document.project()), [&](const std::string& table) {
    Project again = document.project();
    apply(again, import_recipes(document, table, "export"));
    // An import may change the order of a recipe's values, so the tables are compared.
    return recipes_csv(again) == table;
  });
}

void take_inputs(std::string_view input) {
  static const auto image = std::make_shared<const Image>(decode_image(compile(plant()).image));
  static const Variables variables(*image);
  InputTable table(input, "input", variables);
  Machine machine(image, EngineKind::Reference);
  table.write_before(INT64_MAX, machine);
}

std::string run_csv(std::string_view input) {
  std::vector<std::string> refusals;
  const auto readers = {take_tags, take_pasted_tags, take_points, take_recipes, take_inputs};
  for (const auto take : readers) {
    try {
      take(input);
    } catch (const FileError& error) {
      refusals.emplace_back(error.what());
    }
  }
  return (refusals.size() < readers.size() ? std::string(accepted) + "\n" : "") + join(refusals, "\n");
}

Seeds csv_seeds() {
  const std::string
      columns =
          "My_BOOL;My_INT;My_ULINT;My_WORD;My_REAL;My_TIME;My_DT;My_CHAR;My_STRING;My_WSTRING;Row[2];Phase;%R1\r\n",
      values = "TRUE;-5;1E+3;16#FF;1,5;T#1s;DT#2030-01-31-12:00:00;a;\"b;\"\"c\";\xC5\x82;7;Late;3\r\n";
  Seeds seeds{"scan;" + columns + "2;" + values,
              "Title\r\nrecipe;book;" + columns + "Tea;Hot;" + values,
              "scan,My_INT,%I1\n1,5,\n9,,1\n",
              "recipe,My_REAL\nTea,0.5\nMilk,2\n",
              "A\tINT\t%R1\t5\tA remark\n",
              "sep=;\rName;Type;Description\rWy\xB3\xB9 ;BOOL;g\xB3\xF3wny\r",
              std::string("\xFF\xFEn\0a\0m\0e\0\n\0A\0", 14)};
  for (const Project& project : sample_projects()) {
    seeds.push_back(tags_table(
        {project.tags.begin(), project.tags.begin() + std::min<std::ptrdiff_t>(6, std::ssize(project.tags))}));
    for (std::uint32_t index = 0; index < project.connections.children.size(); ++index) {
      if (project.connections.children[index].kind == "device") seeds.push_back(points_csv(project, index));
    }
  }
  return seeds;
}

}  // namespace

const Target csv_target{"csv", run_csv, csv_seeds};

}  // namespace stile::fuzz
