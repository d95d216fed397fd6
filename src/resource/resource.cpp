#include "resource/resource.hpp"

namespace tidepool::resource {

Resource::Resource(Card& card, D3DRESOURCETYPE type, D3DPOOL pool, gpu::Tenure tenure, uint64_t system_bytes)
    : card_(card),
      link_(card.resources_, this),
      type_(type),
      pool_(pool),
      tenure_(tenure),
      system_bytes_(system_bytes),
      dossier_(card.journal_.open_dossier()) {
    card_.statistics_.note_creation(type_, pool_, system_bytes_);
}

Resource::~Resource() {
    discharge();
    if (slot_) card_.manager_.remove(*slot_);
    card_.statistics_.note_destruction(type_, pool_, system_bytes_);
    card_.journal_.record<trace::Kind::release>(id());
}

uint32_t Resource::set_priority(uint32_t priority) {
    if (pool_ != D3DPOOL_MANAGED && !(pool_ == D3DPOOL_DEFAULT && card_.is_extended())) return 0;
    const uint32_t old = std::exchange(priority_, priority);
    if (slot_) card_.manager_.set_priority(*slot_, rank());
    return old;
}

uint32_t Resource::rank() const {
    return priority_ == 0 && card_.is_extended() ? D3D9_RESOURCE_PRIORITY_NORMAL : priority_;
}

Status Resource::preload() {
    if (pool_ != D3DPOOL_MANAGED || card_.is_lost() || card_.manager_.thrashing()) return {};
    const Card::Pin pin(card_);
    return make_current();
}

Status Resource::charge(uint64_t bytes) {
    residency::Manager& manager = card_.manager_;
    if (is_evictable() && !slot_) {
        slot_ = card_.enrol(*this);
        if (rank() != 0) manager.set_priority(*slot_, rank());
    }
    const uint64_t was_resident = manager.resident_bytes();
    if (!(slot_ ? manager.admit(*slot_, bytes) : manager.reserve(bytes))) {
        return refuse(
            D3DERR_OUTOFVIDEOMEMORY,
            "{} needs {} of video memory; the card has {}, of which D3DPOOL_DEFAULT resources hold {}{}; "
            "release some, or raise TIDEPOOL_VRAM",
            describe(), bytes_text(bytes), bytes_text(manager.budget()), bytes_text(manager.reserved_bytes()),
            bytes + manager.reserved_bytes() <= manager.budget() ? " and this call needs too much of the rest" : "");
    }
    video_bytes_ = bytes;
    if (slot_) {
        card_.statistics_.note_residence(type_, 1, bytes);
    } else {
        card_.advisor_.note_displacement(*this, was_resident - manager.resident_bytes());
    }
    if (manager.thrashing()) card_.statistics_.note_thrashing();
    return {};
}

Status Resource::make_way() {
    if (card_.manager_.evict_one(residency::Cause::placement)) return {};
    const uint64_t bytes = video_bytes_;
    discharge();
    return refuse(D3DERR_OUTOFVIDEOMEMORY,
                  "{} needs {} of video memory in one piece; the budget has room, but the driver has none or "
                  "D3DPOOL_DEFAULT resources have cut it up; create large ones first",
                  describe(), bytes_text(bytes));
}

void Resource::discharge() noexcept {
    const uint64_t bytes = std::exchange(video_bytes_, 0);
    if (bytes == 0) return;
    if (slot_) {
        card_.manager_.drop(*slot_);
        card_.statistics_.note_residence(type_, -1, bytes);
    } else {
        card_.manager_.unreserve(bytes);
    }
    card_.note_change();
}

void Resource::give_up_video_copy() noexcept {
    free_video_copy(false);
    discharge();
}

void Resource::evict() noexcept {
    free_video_copy(true);
    card_.statistics_.note_eviction(type_, std::exchange(video_bytes_, 0), priority_);
    card_.note_change();
}

void Resource::note_arrival() {
    card_.advisor_.note_arrival(*this);
    if (!slot_) return;
    card_.statistics_.note_video_copy(type_);
    count_use(false);
}

void Resource::note_managed_use() {
    card_.manager_.use(*slot_);
    count_use(true);
}

void Resource::count_use(bool was_resident) {
    if (std::exchange(counted_frame_, card_.frame()) != card_.frame()) card_.statistics_.note_use(type_, was_resident);
}

void Resource::note_upload(uint64_t bytes) {
    if (slot_) card_.statistics_.note_upload(type_, bytes);
    card_.advisor_.note_upload(*this, bytes);
}

}  // namespace tidepool::resource
