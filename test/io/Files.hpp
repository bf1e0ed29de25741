#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "MueLuAMGe/Error.hpp"
#include "io/FileBytes.hpp"
#include "io/InputFile.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe::Testing {

using testing::_;
using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::SizeIs;

/// A path, with a space and an accent, in a folder that lasts as long as the test program.
inline std::string scratchPath(const std::string& name) {
  static const struct Folder {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("amge tést " + std::to_string(getpid()));
    Folder() { std::filesystem::create_directory(path); }
    ~Folder() { std::filesystem::remove_all(path); }
  } folder;
  return folder.path / name;
}

/// The file has no extension, so that its kind must be found from its content.
inline std::string fileWith(const std::string& bytes) {
  std::string path = scratchPath("input");
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

inline std::string sample(const std::string& name) { return readBytes(AMGE_TEST_DATA "/" + name); }

inline Problem problemIn(const std::string& bytes) {
  return std::get<Problem>(readInputFile(fileWith(bytes)).content);
}

inline Mesh meshIn(const std::string& bytes) {
  return std::get<Mesh>(readInputFile(fileWith(bytes)).content);
}

inline DenseTable tableIn(const std::string& bytes, std::size_t unknowns) {
  Notes notes;
  return readTableFile(fileWith(bytes), unknowns, notes);
}

/// A line for each.
inline std::string notesOn(const std::string& bytes) {
  std::string text;
  for (const std::string& note : readInputFile(fileWith(bytes)).notes) text += note + '\n';
  return text;
}

template <class Call>
std::string errorOf(const Call& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string refusalOf(const std::string& bytes) {
  return errorOf([&] { readInputFile(fileWith(bytes)); });
}

/// Replaces every occurrence; there must be one.
inline std::string replaced(std::string text, const std::string& old, const std::string& with) {
  EXPECT_THAT(text, HasSubstr(old));
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size())) {
    text.replace(at, old.size(), with);
  }
  return text;
}

/// The whole matrix, row after row.
inline std::vector<double> dense(const Problem& problem) {
  const GlobalIndex n = problem.unknowns;
  std::vector<double> matrix(n * n, 0.0);
  for (const MatrixEntry& entry : problem.entries)
    matrix[entry.row * n + entry.column] += entry.value;
  const Elements& elements = problem.elements;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t k = elements.unknownCount(e);
    const GlobalIndex* ids = elements.unknowns(e);
    for (std::size_t i = 0; i < k * k; ++i) {
      matrix[ids[i / k] * n + ids[i % k]] += elements.entry(e, i / k, i % k);
    }
  }
  return matrix;
}

inline const std::vector<double> kChain{2.5, -1.25, 0, -1.25, 3.25, -2, 0, -2, 2};

/// UTF-16 of a text whose characters lie below U+0800.
inline std::string inUtf16(const std::string& text, bool bigEndian) {
  std::string wide;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned code = static_cast<unsigned char>(text[i]);
    if (code >= 0x80) code = (code & 0x1F) << 6 | (text[++i] & 0x3F);
    wide += static_cast<char>(bigEndian ? code >> 8 : code);
    wide += static_cast<char>(bigEndian ? code : code >> 8);
  }
  return wide;
}

/// The text as other editors and systems save it.
inline std::map<std::string, std::string> savedForms(const std::string& text) {
  const std::string windows = replaced(text, "\n", "\r\n");
  return {{"byte-order mark", "\xEF\xBB\xBF" + text},
          {"UTF-16LE", "\xFF\xFE" + inUtf16(windows, false)},
          {"UTF-16BE", "\xFE\xFF" + inUtf16(text, true)},
          {"CRLF", windows},
          {"CR", replaced(text, "\n", "\r")},
          {"blank lines", "\n" + replaced(text, "\n", "\n \n")},
          {"trailing blanks", replaced(text, "\n", " \t\n")},
          {"no final newline", text.substr(0, text.size() - 1)}};
}

}  // namespace MueLuAMGe::Testing
