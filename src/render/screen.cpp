#include "render/screen.hpp"

#include "platform/window.hpp"
#include "render/translate.hpp"
#include "resource/transfers.hpp"

namespace tidepool::render {
namespace {

Box part_of(const Extent& whole, const RECT* rect) {
    return rect != nullptr ? clamped_box(rect->left, rect->top, rect->right, rect->bottom).intersection(Box::of(whole))
                           : Box::of(whole);
}

}  // namespace

Screen::Screen(std::vector<Ref<resource::Image>> back_buffers, D3DSWAPEFFECT effect)
    : card_(back_buffers.front()->card()), back_buffers_(std::move(back_buffers)), effect_(effect) {}

Screen::~Screen() {
    for (HWND window : windows_) card_.gpu().forget_window(window);
}

Status Screen::allocate() {
    const rules::ImageDesc& back = back_buffers_.front()->desc();
    TP_TRY_VALUE(front, resource::make_video_image(card_, rules::ImageKind::back_buffer, back.format, back.extent));
    front_ = front;
    return {};
}

Status Screen::present(const Showing& showing) {
    TP_TRY(advance());
    return show(showing);
}

Status Screen::advance() {
    resource::Image& first = *back_buffers_.front();
    // A lone buffer that may be discarded keeps its picture, as it does in a window on Windows. Programs rely on that.
    const bool flips = effect_ == D3DSWAPEFFECT_FLIP || effect_ == D3DSWAPEFFECT_FLIPEX || back_buffers_.size() > 1;
    if (flips && first.samples() == 1) {
        front_->trade_contents(first);
    } else {
        const Box whole = Box::of(first.desc().extent);
        TP_TRY(resource::copy_pixels({&first}, {front_.get()}, {whole, whole}));
    }
    for (size_t index = 1; index < back_buffers_.size(); ++index)
        back_buffers_[index - 1]->trade_contents(*back_buffers_[index]);
    return {};
}

Status Screen::show(const Showing& showing) {
    const std::optional<Extent> window = platform::client_size(showing.window);
    if (!window) return {};
    gpu::Frame frame{.source = {{}, part_of(front_->desc().extent, showing.source)},
                     .window = *window,
                     .target = part_of(*window, showing.target),
                     .vsync = showing.vsync};
    if (frame.source.box.empty() || frame.target.empty()) return {};

    const resource::Card::Pin pin(card_);
    TP_TRY_VALUE(source, front_->for_reading({}));
    frame.source.surface = source;
    if (ramp_) {
        TP_TRY_VALUE(ramp, ramp_->for_reading({}));
        frame.ramp = ramp.image;
    }
    windows_.insert(showing.window);
    card_.gpu().present(showing.window, frame);
    return {};
}

Status Screen::set_gamma(const D3DGAMMARAMP* ramp) {
    ramp_ = {};
    if (ramp == nullptr) return {};
    constexpr Extent kRow{256};
    std::array<std::array<WORD, 4>, kRow.width> colors{};
    for (size_t index = 0; index < colors.size(); ++index)
        colors[index] = {ramp->red[index], ramp->green[index], ramp->blue[index], 0xffff};
    TP_TRY_VALUE(image, resource::make_video_image(card_, rules::ImageKind::texture, D3DFMT_A16B16G16R16, kRow));
    TP_TRY(image->write({}, Box::of(kRow),
                        format::ConstPixels::packed(image->info(), std::as_bytes(std::span(colors)).data(), kRow)));
    ramp_ = image;
    return {};
}

Status Screen::read_front_buffer(const resource::Surface& to, POINT place) {
    if (card_.is_lost()) return refuse(D3DERR_DEVICELOST, "the device is lost, and with it the front buffer");
    const format::Pixels pixels = to.image->system_pixels(to.part);
    format::fill(pixels, {0, 0, 0, 1});
    const Extent size = front_->desc().extent;
    const RECT placed{place.x, place.y, place.x + static_cast<LONG>(size.width),
                      place.y + static_cast<LONG>(size.height)};
    const Box target = part_of(pixels.extent, &placed);
    if (target.empty()) return {};
    const Box source{target.left - place.x, target.top - place.y, target.right - place.x, target.bottom - place.y};
    return resource::copy_pixels({front_.get()}, to, {source, target});
}

}  // namespace tidepool::render
