#include "gpu/pipeline_cache.hpp"

#include <cstring>
#include <filesystem>

#include "base/geometry.hpp"
#include "base/log.hpp"
#include "base/system.hpp"
#include "shader/hash.hpp"

namespace tidepool::gpu {
namespace {

constexpr uint64_t kMaxCacheBytes = 256 * kMiB;
constexpr auto kSaveInterval = std::chrono::seconds(30);

// Drivers trust what they are given, so everything is checked before one sees it.
struct CacheHeader {
    std::array<char, 8> magic{'T', 'P', 'C', 'A', 'C', 'H', 'E', '\n'};
    uint32_t version = 1;
    uint32_t driver_version = 0;
    std::array<uint8_t, VK_UUID_SIZE> driver_uuid{};
    uint64_t size = 0;
    uint64_t checksum = 0;

    bool operator==(const CacheHeader&) const = default;
};

CacheHeader header_for(const Adapter& adapter, std::span<const std::byte> data) {
    CacheHeader header{.driver_version = adapter.properties().driverVersion,
                       .size = data.size(),
                       .checksum = shader::hash_of_array(data).low};
    std::ranges::copy(adapter.properties().pipelineCacheUUID, header.driver_uuid.begin());
    return header;
}

std::string cache_path(const Adapter& adapter) {
    const std::string folder = os::cache_folder();
    if (folder.empty()) return {};
    const std::string program = os::program_path();
    return fmt::format("{}/tidepool/{}-{:08x}-{:04x}{:04x}.pipelines", folder, os::file_name_of(program),
                       static_cast<uint32_t>(shader::hash_of_array(std::span(program)).low),
                       adapter.properties().vendorID, adapter.properties().deviceID);
}

std::filesystem::path native_path(const std::string& utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

std::vector<std::byte> load_cache(const Adapter& adapter, const std::string& path) {
    const os::File file = os::open_file(path, "rb");
    if (!file) return {};
    std::error_code error;
    const uint64_t file_size = std::filesystem::file_size(native_path(path), error);
    CacheHeader header;
    if (std::fread(&header, sizeof header, 1, file.get()) == 1 && header.size <= kMaxCacheBytes &&
        file_size == sizeof header + header.size) {
        std::vector<std::byte> data(static_cast<size_t>(header.size));
        if (std::fread(data.data(), 1, data.size(), file.get()) == data.size() && header == header_for(adapter, data)) {
            log::info("loaded the pipeline cache {}", path);
            return data;
        }
    }
    log::info("the pipeline cache {} is damaged or from another version or driver, and will be rebuilt", path);
    return {};
}

// Through a second file, so that a crash or another process never sees half of one.
bool store_cache(const std::string& path, const CacheHeader& header, std::span<const std::byte> data) {
    const std::string draft = fmt::format("{}.{:x}", path, std::chrono::steady_clock::now().time_since_epoch().count());
    std::error_code error;
    std::filesystem::create_directories(native_path(path).parent_path(), error);
    os::File file = os::open_file(draft, "wb");
    const bool written = file && std::fwrite(&header, sizeof header, 1, file.get()) == 1 &&
                         std::fwrite(data.data(), 1, data.size(), file.get()) == data.size() &&
                         std::fflush(file.get()) == 0;
    file.reset();
    if (written) std::filesystem::rename(native_path(draft), native_path(path), error);
    if (written && !error) return true;
    std::filesystem::remove(native_path(draft), error);
    return false;
}

}  // namespace

PipelineCache::PipelineCache(const Context& context, bool use_disk)
    : context_(context), path_(use_disk ? cache_path(*context.adapter) : "") {
    const std::vector<std::byte> data = path_.empty() ? std::vector<std::byte>() : load_cache(*context.adapter, path_);
    cache_ = context.create(context.vk.vkCreatePipelineCache, context.vk.vkDestroyPipelineCache,
                            {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                             .initialDataSize = data.size(),
                             .pInitialData = data.data()},
                            "create a pipeline cache");
}

void PipelineCache::note_new_pipeline() {
    unsaved_ = true;
    if (std::chrono::steady_clock::now() - last_save_ >= kSaveInterval) save();
}

void PipelineCache::save() noexcept {
    if (!std::exchange(unsaved_, false) || path_.empty() || context_.lost) return;
    last_save_ = std::chrono::steady_clock::now();
    try {
        size_t size = 0;
        if (context_.vk.vkGetPipelineCacheData(context_.device, *cache_, &size, nullptr) != VK_SUCCESS ||
            size > kMaxCacheBytes)
            return;
        std::vector<std::byte> data(size);
        if (context_.vk.vkGetPipelineCacheData(context_.device, *cache_, &size, data.data()) != VK_SUCCESS) return;
        data.resize(size);
        if (!store_cache(path_, header_for(*context_.adapter, data), data))
            log::info("cannot write the pipeline cache {}", path_);
    } catch (const std::exception& failure) {
        log::write_quietly(log::Level::info, "cannot save the pipeline cache: ", failure.what());
    }
}

}  // namespace tidepool::gpu
