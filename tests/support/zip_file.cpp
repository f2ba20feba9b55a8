#include "tests/support/zip_file.hpp"

#include <zip.h>

#include <algorithm>
#include <tuple>

#include "connectors/base/handles.hpp"

namespace regroup {

bool write_zip(const std::string& path, std::string_view parts) {
  Handle<zip_t, zip_discard> archive(zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr));
  if (!archive) return false;
  while (!parts.empty()) {
    std::string_view part = parts.substr(0, parts.find("\n\n"));
    parts.remove_prefix(std::min(part.size() + 2, parts.size()));
    const std::string name(part.substr(0, part.find('\n')));
    part.remove_prefix(std::min(name.size() + 1, part.size()));
    Handle<zip_source_t, zip_source_free> source(
        zip_source_buffer(archive.get(), part.data(), part.size(), 0));
    if (!source || zip_file_add(archive.get(), name.c_str(), source.get(), 0) < 0) return false;
    std::ignore = source.release();  // The archive owns it now.
  }
  if (zip_close(archive.get()) != 0) return false;
  std::ignore = archive.release();  // Closing has freed it.
  return true;
}

}  // namespace regroup
