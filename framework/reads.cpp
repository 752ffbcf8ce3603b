#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/reads.h>

namespace meristem {

using detail::Topic;

Reads& Reads::attribute(std::string_view name, Whose whose) {
    if (const auto attribute = kinds_->find_attribute(name)) {
        dependencies_->add(detail::topic_of(*attribute), whose);
    } else if (const auto colour = kinds_->find_colour(name)) {
        for (const AttributeId channel : *colour) dependencies_->add(detail::topic_of(channel), whose);
    } else {
        throw InvalidInput(detail::unknown_name("attribute", name, kinds_->public_attribute_names()));
    }
    return *this;
}

Reads& Reads::plant_variable(std::string_view name) {
    dependencies_->declared = true;
    dependencies_->plant_variables.insert(kinds_->plant_variable(name));
    return *this;
}

Reads& Reads::structure(Whose whose) {
    for (const Topic topic : {Topic::parent_link, Topic::child_links, Topic::rank, Topic::kind}) {
        dependencies_->add(topic, whose);
    }
    return *this;
}

Reads& Reads::pose(Whose whose) {
    dependencies_->add(Topic::pose, whose);
    return *this;
}

Reads& Reads::kind(Whose whose) {
    dependencies_->add(Topic::kind, whose);
    return *this;
}

Reads& Reads::which_parent() {
    dependencies_->add(Topic::parent_link, Whose::own);
    return *this;
}

Reads& Reads::removals() {
    dependencies_->declared = true;
    dependencies_->wakes_on_removals = true;
    return *this;
}

Reads& Reads::departures() {
    dependencies_->declared = dependencies_->hears_departures = true;
    return *this;
}

Reads& Reads::newborn() {
    dependencies_->visits_newborn = true;
    return *this;
}

Reads& Reads::age_reaching(double age) {
    dependencies_->declared = true;
    dependencies_->ages.push_back(age);
    return *this;
}

Reads& Reads::time_reaching(double time) {
    dependencies_->declared = true;
    dependencies_->times.push_back(time);
    return *this;
}

Reads& Reads::world_totals() {
    dependencies_->declared = true;
    dependencies_->world_totals = true;
    return *this;
}

Reads& Reads::everything() {
    dependencies_->everything = true;
    return *this;
}

}  // namespace meristem
