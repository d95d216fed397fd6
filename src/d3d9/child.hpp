// What a device makes, and how long it lives.
//
// The program's references and the runtime's are counted apart. Together, the program's hold one of the runtime's and
// one on the device. So a released texture lives on while it is bound, and does not keep its device alive.
#pragma once

#include <atomic>
#include <memory>

#include "base/linked.hpp"
#include "base/ref.hpp"
#include "d3d9/private_data.hpp"

namespace tidepool::d3d9 {

class Device;

// The Direct3D 8 face of an object, which lives and dies with it.
class Facade {
public:
    virtual ~Facade() = default;
};

// Whatever a program can hold a pointer to.
class Visible {
public:
    Visible() = default;
    Visible(const Visible&) = delete;
    Visible& operator=(const Visible&) = delete;
    virtual ~Visible() = default;

    PrivateData private_data;
    std::unique_ptr<Facade> facade;
};

class Child : public Visible {
public:
    explicit Child(Device& device);

    Device& device() const { return device_; }

    // AddRef and Release.
    ULONG hold();
    ULONG let_go();
    ULONG references() const { return references_; }

    // "a 64x64 D3DFMT_DXT1 texture in D3DPOOL_MANAGED with usage 0"
    virtual std::string describe() const = 0;
    // If the program holds it.
    virtual bool blocks_reset() const { return false; }

private:
    virtual Counted& counted() = 0;

    Device& device_;
    LinkedList<Child>::Link link_;
    std::atomic<ULONG> references_ = 0;
};

// A child that is also an object of a lower layer, so that what the device's state holds leads back to it.
template <typename Core>
class ChildOf : public Child, public Core {
public:
    template <typename... Args>
    explicit ChildOf(Device& device, Args&&... arguments) : Child(device), Core(std::forward<Args>(arguments)...) {}

private:
    Counted& counted() final { return *this; }
};

}  // namespace tidepool::d3d9
