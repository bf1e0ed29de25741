#include "cli/input/ParameterFile.hpp"

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/XmlParameters.hpp"
#include "io/FileBytes.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe::Cli {

Teuchos::ParameterList readParameterFile(const std::string& path) {
  constexpr std::size_t kMostBytes = std::size_t{16} << 20;
  const std::string bytes = FileBytes(path).take(kMostBytes + 1);
  if (bytes.size() <= kMostBytes) return parametersFromXml(decodeText(bytes, path), path);
  throw InputError(path + ": an XML file may have at most 16 MB; give only the solver's list");
}

}  // namespace MueLuAMGe::Cli
