#include <meristem/framework/detail/engine/plant_headers.h>

namespace meristem::detail {

void PlantHeaders::add(const PlantHeader& header) {
    const auto [number, is_new] = species_numbers_.try_emplace(header.species.get(), species_.size());
    if (is_new) species_.push_back(header.species);
    const std::array values{static_cast<double>(number->second), static_cast<double>(index_of(header.owner)),
                            header.foot.x, header.foot.y, header.foot.z};
    const bool starts_page = size_ % page_size == 0;
    Page& page = starts_page ? pages_.emplace_back() : pages_.back();
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (starts_page) page.columns[i] = Column(values[i]);
        page.columns[i].set(slot_of(next_id()), values[i], {page_size + 1, page_size + 1});
    }
    page.living[size_++ % page_size] = header.is_living;
}

void PlantHeaders::replace_species(SpeciesList species) {
    species_ = std::move(species);
    species_numbers_.clear();
    for (std::size_t i = 0; i < species_.size(); ++i) species_numbers_.try_emplace(species_[i].get(), i);
}

}  // namespace meristem::detail
