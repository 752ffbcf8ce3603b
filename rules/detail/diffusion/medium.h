#pragma once

#include <meristem/framework/batch.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/rules/detail/diffusion/network.h>
#include <meristem/rules/direction.h>

#include <span>
#include <vector>

namespace meristem::detail {

/// The limbs that a substance can occupy, as cylinders.
class Medium {
public:
    void survey(Batch& batch);

    /// Parents first. A limb's place here is its Compartment.
    [[nodiscard]] std::span<const Slot> slots() const { return slots_; }

    /// Fills in volumes, parents and flows. Diffusion runs from the middle of a limb to that of its parent,
    /// through both halves in series. Transport leaves a limb through its whole cross-section, is shared at a
    /// fork by cross-section, and stops where there is no more room.
    void connect(std::span<const double> diffusivities, std::span<const double> speeds, Towards towards,
                 Network& network);

private:
    void add_transport_to_base(std::span<const double> speeds, Network& network);
    void add_transport_to_tips(std::span<const double> speeds, Network& network);

    std::vector<Slot> slots_;
    IdVector<Slot, Compartment> compartments_;
    std::vector<Compartment> parents_;
    std::vector<double> lengths_;
    std::vector<double> areas_;
};

}  // namespace meristem::detail
