// An image that other devices hold too. Its system copy is the shared memory.
#include "resource/image.hpp"

namespace tidepool::resource {

void Card::save_shared_images() {
    shared_images_.for_each([](Image& image) { image.fetch_all(); });
}

Image::~Image() {
    if (share_) Image::free_video_copy(true);
}

void Image::share(std::unique_ptr<Share> share) {
    share_ = std::move(share);
    system_ = SystemMemory(share_->data());
    shared_link_.emplace(card().shared_images(), this);
}

// Every write of this device's took the news first, so whatever has come since is later than that write.
void Image::take_news() {
    const Share::Parts news = share_->take_news(size_t{desc_.faces()} * desc_.levels);
    if (news.none()) return;
    video_is_newer_ &= ~news;
    fetch_all();
    stale_.add_everything();
    ++version_;
}

}  // namespace tidepool::resource
