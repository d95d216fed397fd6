#include "residency/manager.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace tidepool::residency {
namespace {

using Slots = std::vector<Slot>;

// Three of its four resources fit, and are resident from an earlier scene.
class ClassicPolicy : public testing::Test {
protected:
    ClassicPolicy() {
        for (const Slot slot : {a, b, c}) manager.admit(slot, 10);
        manager.end_scene();
    }

    Slots evicted;
    Manager manager{EvictionPolicy::classic, 30, [this](Slot slot, Cause) { evicted.push_back(slot); }};
    Slot a = manager.add(), b = manager.add(), c = manager.add(), d = manager.add();
};

TEST_F(ClassicPolicy, EvictsTheLeastRecentlyUsed) {
    manager.use(a);
    EXPECT_TRUE(manager.admit(d, 20));
    EXPECT_EQ(evicted, (Slots{b, c}));
    EXPECT_FALSE(manager.thrashing());
}

TEST_F(ClassicPolicy, RanksPriorityAboveAgeWhichAChangeOfPriorityKeeps) {
    for (const Slot slot : {b, a}) manager.set_priority(slot, 1);
    EXPECT_TRUE(manager.reserve(30));
    EXPECT_EQ(evicted, (Slots{c, a, b}));
}

TEST_F(ClassicPolicy, TurnsToTheMostRecentlyUsedUntilTheSceneEnds) {
    for (const Slot slot : {a, b, c}) manager.use(slot);
    manager.admit(d, 10);
    EXPECT_TRUE(manager.thrashing());
    manager.end_scene();
    EXPECT_FALSE(manager.thrashing());
    manager.admit(c, 10);
    EXPECT_EQ(evicted, (Slots{c, a}));
}

TEST_F(ClassicPolicy, EvictsNothingForWhatCannotFitBesideTheDraw) {
    manager.begin_draw();
    manager.use(a);
    EXPECT_FALSE(manager.admit(d, 21));
    EXPECT_FALSE(manager.reserve(UINT64_MAX));
    EXPECT_EQ(evicted, Slots{});
}

// Makes random calls, and judges each eviction against a model that searches every resource.
class RandomCalls {
public:
    RandomCalls(EvictionPolicy policy, uint32_t seed)
        : policy_(policy),
          random_(seed),
          manager_(policy, 100, [this](Slot slot, Cause cause) { judge(slot, cause); }) {
        for (Model& each : models_) each.slot = manager_.add();
    }

    void step() {
        Model& model = models_[random_() % models_.size()];
        const uint64_t amount = 1 + random_() % 30;
        switch (random_() % 24) {
        case 0: manager_.remove(model.slot), model = {manager_.add()}; break;
        case 1: manager_.drop(model.slot), model.bytes = 0; break;
        case 2: manager_.end_scene(), scene_start_ = clock_, thrashing_ = false; break;
        case 3: manager_.begin_draw(), draw_start_ = clock_; break;
        case 4: manager_.end_draw(), draw_start_ = UINT64_MAX; break;
        case 5: reserve(amount); break;
        case 6: manager_.unreserve(manager_.reserved_bytes()); break;
        case 7: manager_.evict_one(Cause::placement); break;
        case 8: manager_.evict_bytes(amount, Cause::request); break;
        case 9: manager_.end_draw(), draw_start_ = UINT64_MAX, manager_.set_budget(amount * 6); break;
        case 10:
        case 11: manager_.set_priority(model.slot, model.priority = amount % 3); break;
        default: use(model, amount);
        }
    }

    void check() const {
        uint64_t bytes = 0;
        for (const Model& model : models_) {
            ASSERT_EQ(manager_.resident(model.slot), model.bytes != 0);
            bytes += model.bytes;
        }
        ASSERT_TRUE(manager_.consistent());
        ASSERT_EQ(manager_.resident_bytes(), bytes);
        ASSERT_TRUE(bytes == 0 || bytes + manager_.reserved_bytes() <= manager_.budget());
        ASSERT_TRUE(policy_ != EvictionPolicy::classic || manager_.thrashing() == thrashing_);
    }

    size_t evictions = 0;

private:
    struct Model {
        Slot slot{};
        uint64_t bytes = 0;  // Zero if not resident.
        uint32_t priority = 0;
        uint64_t used = 0;
    };

    bool fits(uint64_t bytes) const {
        for (const Model& model : models_) bytes += model.used >= draw_start_ ? model.bytes : 0;
        return bytes + manager_.reserved_bytes() <= manager_.budget();
    }

    void reserve(uint64_t bytes) {
        const bool should_fit = fits(bytes);
        EXPECT_EQ(manager_.reserve(bytes), should_fit);
    }

    void use(Model& model, uint64_t bytes) {
        if (model.bytes != 0) {
            manager_.use(model.slot);
        } else {
            const bool should_fit = fits(bytes);
            ASSERT_EQ(manager_.admit(model.slot, bytes), should_fit);
            if (!should_fit) return;
            model.bytes = bytes;
        }
        model.used = clock_++;
    }

    const Model* first_victim(bool newest) const {
        const auto rank = [&](const Model& model) {
            return std::pair(model.priority, newest ? ~model.used : model.used);
        };
        const Model* first = nullptr;
        for (const Model& model : models_) {
            if (model.bytes != 0 && model.used < draw_start_ && (!first || rank(model) < rank(*first))) first = &model;
        }
        return first;
    }

    void judge(Slot slot, Cause cause) {
        ++evictions;
        Model& victim = *std::ranges::find(models_, slot, &Model::slot);
        const Model* oldest = first_victim(false);
        ASSERT_NE(oldest, nullptr);
        EXPECT_TRUE(victim.bytes != 0 && victim.used < draw_start_ && victim.priority == oldest->priority);
        if (cause == Cause::request) {
            EXPECT_EQ(&victim, oldest);
        } else if (policy_ == EvictionPolicy::classic) {
            thrashing_ |= oldest->used >= scene_start_;
            EXPECT_EQ(&victim, first_victim(thrashing_));
        }
        victim.bytes = 0;
    }

    EvictionPolicy policy_;
    std::mt19937 random_;
    Manager manager_;
    std::vector<Model> models_{16};
    uint64_t clock_ = 1;
    uint64_t scene_start_ = 0;
    uint64_t draw_start_ = UINT64_MAX;
    bool thrashing_ = false;
};

TEST(Manager, AgreesWithAPlainModelUnderRandomCalls) {
    for (const EvictionPolicy policy : {EvictionPolicy::classic, EvictionPolicy::adaptive}) {
        RandomCalls calls(policy, 3);
        for (int step = 0; step < 20000; ++step) {
            calls.step();
            calls.check();
            ASSERT_FALSE(HasFailure()) << policy_name(policy) << ", step " << step;
        }
        EXPECT_GT(calls.evictions, 1000U);
    }
}

}  // namespace
}  // namespace tidepool::residency
