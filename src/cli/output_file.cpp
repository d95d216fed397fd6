#include "cli/output_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

namespace tidepool::cli {

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    std::error_code ignored;
    const auto existing = std::filesystem::symlink_status(path_, ignored);
    if (!exists(existing) || is_regular_file(existing)) draft_ = fmt::format("{}.{}.part", path_, getpid());
    file_ = os::open_file(draft_.empty() ? path_ : draft_, "wb");
    if (!file_) error_ = errno;
}

OutputFile::~OutputFile() {
    if (!draft_.empty()) std::remove(draft_.c_str());
}

Status OutputFile::status() const {
    return error_ == 0 ? Status() : refuse(E_FAIL, "cannot write {}: {}", path_, std::strerror(error_));
}

void OutputFile::write(std::string_view bytes) {
    if (error_ == 0 && std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) error_ = errno;
}

Status OutputFile::finish() {
    if (error_ == 0 && std::fclose(file_.release()) != 0) error_ = errno;
    if (error_ == 0 && !draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) error_ = errno;
    return status();
}

}  // namespace tidepool::cli
