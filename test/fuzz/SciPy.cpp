#include "Arrays.hpp"
#include "Fuzz.hpp"
#include "io/InputFile.hpp"

void parseFuzzInput(const std::string& bytes) {
  std::vector<std::string> names{"format", "shape", "data", "indices", "indptr"};
  if (bytes.find("coo") != std::string::npos)
    names = {"format", "shape", "data", "row", "col", "coords"};
  if (bytes.find("dia") != std::string::npos) names[3] = "offsets";
  if (const std::string path = zipArrays(bytes, names); !path.empty())
    MueLuAMGe::readInputFile(path);
}
