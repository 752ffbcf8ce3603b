#include <meristem/framework/detail/scene/sections.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace meristem::detail {
namespace {

using enum Plurality;

std::vector<SceneKey> with_run_keys(std::vector<SceneKey> keys) {
    keys.insert(keys.end(),
                {{"title", Syntax::text, "A line for people"},
                 {"description", Syntax::text, "More text for people"},
                 {"seed", Syntax::number, "Decides all random numbers"},
                 {"ticks", Syntax::number, "The length of a run, in ticks"},
                 {"until", Syntax::number, "The length of a run, in time; or with a calendar, its last date"},
                 {"dt", Syntax::number, "The time that a tick stands for"},
                 {"max_limbs", Syntax::number, "The limb budget"},
                 {"events", Syntax::event, "Cuts and other changes at set times", one_or_more}});
    return keys;
}

std::vector<KeySection> top_sections() {
    const SceneKey unit{"unit", Syntax::text, "Its unit, for people; nothing is converted"};
    const SceneKey doc{"doc", Syntax::text, "What it means"};
    return {
        {Syntax::scene, "a scene",
         with_run_keys(
             {{"include", Syntax::text, "Files or shipped scenes whose species to bring in", one_or_more},
              {"params", Syntax::parameter, "Parameters, which --set overrides", by_name},
              {"presets", Syntax::values, "Sets of parameters' values, which --preset picks", by_name},
              {"species", Syntax::species, "Species by name", by_name},
              {"plants", Syntax::planting, "What to plant, and where", one_or_more},
              {"view", Syntax::view, "Camera, colouring, light, weather and ground"},
              {"max_insects", Syntax::number, "The insect budget"},
              {"shapes", Syntax::shape, "Regions to prune to, avoid or climb", by_name},
              {"calendar", Syntax::calendar, "Ties the time to dates"},
              {"site", Syntax::site, "Where on Earth the scene lies"},
              {"conditions", Syntax::condition, "Weather, running sums and other functions of time", by_name},
              {"functions", Syntax::function, "Formulas and curves, which any expression can call", by_name},
              {"light", Syntax::light, "The shadow grid"},
              {"insects", Syntax::insect, "Insects by name", by_name},
              {"measures", Syntax::measure, "Results over time", by_name},
              {"terrain", Syntax::terrain, "The ground's height: an expression of x and z, or an image"},
              {"extrude", Syntax::extrusion, "Records the history as a surface in space-time"}})},
        {Syntax::replay, "a scene that plays another",
         with_run_keys({{"plays", Syntax::text, "The scene or snapshot to run"},
                        {"preset", Syntax::text, "One of its presets"},
                        {"set", Syntax::values, "Values for its parameters"},
                        {"texts", Syntax::text, "Files' texts, in place of what is on disk", by_name}})},
        {Syntax::parameter,
         "a parameter",
         {{"default", Syntax::number, "Its value"},
          {"min", Syntax::number, "Its least value"},
          {"max", Syntax::number, "Its greatest value"},
          {"choices", Syntax::text, "The names that it can be", one_or_more},
          {"letters", Syntax::text, "Makes it a word of these letters"},
          {"group", Syntax::text, "In the viewer, it and those after it in the file go under this heading"},
          unit,
          doc},
         true},
        {Syntax::quantity,
         "an attribute or variable",
         {{"default", Syntax::number, "Its first value"}, unit, doc},
         true},
        {Syntax::function,
         "a function",
         {{"points", Syntax::anything, "A list of [argument, value]"},
          {"file", Syntax::text, "A CSV file of such points"},
          {"columns", Syntax::text, "Its columns of arguments and of values; the first two by default",
           one_or_more},
          {"interpolate", Syntax::number, "Whether it runs straight from point to point"}},
         true},
        {Syntax::take,
         "take",
         {{"count", Syntax::number, "How many limbs"},
          {"highest", Syntax::number, "Takes those with the most of this"},
          {"lowest", Syntax::number, "Takes those with the least of this"},
          {"per", Syntax::text, "Among which limbs", one, {"plant", "parent"}}}},
        {Syntax::species,
         "a species",
         {{"extends", Syntax::text, "The species that it starts as a copy of"},
          {"extend", Syntax::text, "The same as extends"},
          {"params", Syntax::values, "Other values of parameters, for this species alone"},
          {"limbs", Syntax::kind, "Kinds of limb by name", by_name},
          {"plant", Syntax::quantity, "Variables of the whole plant, with their values at planting", by_name},
          {"start", Syntax::shoot, "Its first limbs", one_or_more},
          {"rules", Syntax::rule, "What changes its limbs, in order", one_or_more},
          {"without", Syntax::text, "Inherited rules to drop", one_or_more},
          {"needs", Syntax::need, "What a run must meet, or get a warning", one_or_more},
          {"look", Syntax::look, "Its bark, leaves, fruit and flowers in pictures"},
          {"light", Syntax::light, "The shadow grid that it is made for"},
          {"site", Syntax::site, "Where on Earth it grows, unless the scene says"}}},
        {Syntax::need,
         "a need",
         {{"that", Syntax::number, "A condition on dt, ticks, until, the light grid and parameters"},
          {"because", Syntax::text, "What goes wrong otherwise"},
          {"name", Syntax::text, "It replaces an inherited need of this name"}},
         true},
        {Syntax::measure,
         "a measure",
         {{"count", Syntax::number, "Counts where this holds"},
          {"sum", Syntax::number, "Adds this up"},
          {"mean", Syntax::number, "Takes the mean of this"},
          {"min", Syntax::number, "Takes the least of this"},
          {"max", Syntax::number, "Takes the greatest of this"},
          {"for", Syntax::text, "The kinds that it covers; or plant, for one value a plant", one_or_more},
          unit,
          doc,
          {"insects", Syntax::text, "Covers these insects instead of limbs"},
          {"by", Syntax::text, "Splits it into groups", one, {"species", "plant"}}}},
    };
}

std::vector<KeySection> world_sections() {
    const SceneKey dates{"dates",
                         Syntax::text,
                         "How the file writes a date such as 1/4/2024",
                         one,
                         {"day-first", "month-first", "year-first"}};
    return {
        {Syntax::planting,
         "an entry of plants",
         {{"species", Syntax::anything, "A name, a list of them, or names with their shares"},
          {"count", Syntax::number, "How many"},
          {"layout", Syntax::text, "How they stand", one, {"grid", "row", "scatter"}},
          {"spacing", Syntax::number, "Between neighbours, or [between rows, along a row]", one_or_more},
          {"rows", Syntax::number, "How many rows a grid has"},
          {"area", Syntax::number, "A scatter's side, or its sides along x and z", one_or_more},
          {"at", Syntax::point, "The plant's place, or the layout's middle"},
          {"file", Syntax::text, "A CSV file with a row for each plant"},
          {"up", Syntax::text, "Which of that file's axes points up", one, {"y", "z"}},
          dates,
          {"time", Syntax::number, "When it is planted"},
          {"until", Syntax::number, "When it is felled"},
          {"params", Syntax::values, "Each plant's own values of parameters"}}},
        {Syntax::light,
         "light",
         {{"cell", Syntax::number, "A voxel's side"},
          {"depth", Syntax::number, "How many voxels down a shadow reaches"},
          {"shade", Syntax::number, "What a limb takes from the light in its voxel"},
          {"falloff", Syntax::number, "How many times less it takes from each layer below"}}},
        {Syntax::terrain,
         "a terrain",
         {{"image", Syntax::text, "A PNG or JPEG of heights"},
          {"size", Syntax::number, "What it covers along x and z", one_or_more},
          {"height", Syntax::number, "Of white, or of black and white", one_or_more}},
         true},
        {Syntax::calendar,
         "a calendar",
         {{"start", Syntax::text, "The date of time 0, such as 2024-04-01"},
          {"unit", Syntax::text, "One unit of time", one, {"hour", "day", "year"}}},
         true},
        {Syntax::site,
         "a site",
         {{"latitude", Syntax::number, "Degrees north"},
          {"longitude", Syntax::number, "Degrees east"},
          {"utc_offset", Syntax::number, "Hours by which its clocks are ahead of UTC"}}},
        {Syntax::condition,
         "a condition",
         {{"file", Syntax::text, "A CSV file with a header row"},
          {"column", Syntax::text, "The column of values"},
          {"time", Syntax::text, "The column of times or dates, or several such as [year, doy]", one_or_more},
          dates,
          {"missing", Syntax::text, "What marks a missing value, besides NA and an empty cell", one_or_more},
          {"fill", Syntax::number, "How gaps are filled: linear, previous, or a number"},
          {"interpolate", Syntax::number, "Whether it runs straight from row to row"},
          {"repeat", Syntax::number, "The length of a cycle"},
          {"sum", Syntax::number, "Instead of a file: what is added up in each unit of time"},
          {"from", Syntax::number, "When that sum starts"},
          {"reset", Syntax::text, "The month and day on which it starts again each year, such as 11-01"}},
         true},
    };
}

std::vector<KeySection> shape_sections() {
    const SceneKey at{"at", Syntax::point,
                      "Its centre if it is round all over, or else the middle of its underside"};
    const SceneKey radius{"radius", Syntax::number, "Its radius"};
    const SceneKey height{"height", Syntax::number, "Its height"};
    return {
        {Syntax::shape,
         "a shape",
         {{"box", Syntax::box, "A box"},
          {"sphere", Syntax::sphere, "A sphere"},
          {"ellipsoid", Syntax::ellipsoid, "An ellipsoid"},
          {"cylinder", Syntax::cylinder, "An upright cylinder"},
          {"cone", Syntax::cone, "An upright cone"},
          {"spiral", Syntax::spiral, "A coil"},
          {"where", Syntax::number, "A condition on x, y and z"},
          {"union", Syntax::shape, "What is in any of these", one_or_more},
          {"intersection", Syntax::shape, "What is in all of these", one_or_more},
          {"difference", Syntax::shape, "What is in the first alone", one_or_more}},
         true},
        {Syntax::box, "a box", {at, {"size", Syntax::number, "A side, or all three", one_or_more}}},
        {Syntax::sphere, "a sphere", {at, radius}},
        {Syntax::ellipsoid, "an ellipsoid", {at, {"radii", Syntax::point, "Along x, y and z"}}},
        {Syntax::cylinder, "a cylinder", {at, radius, height}},
        {Syntax::cone, "a cone", {at, radius, height}},
        {Syntax::spiral,
         "a spiral",
         {at,
          height,
          radius,
          {"top_radius", Syntax::number, "Its radius at the top"},
          {"turns", Syntax::number, "How often it goes round"},
          {"thickness", Syntax::number, "The radius of its coil"}}},
    };
}

std::vector<SceneKey> habit_keys() {
    return {{"strategy", Syntax::text, "How it walks", one, {"still", "tour", "random", "gradient"}},
            {"seeks", Syntax::number, "What a gradient leads to more of"},
            {"speed", Syntax::number, "Length in a unit of time"},
            {"fork_time", Syntax::number, "Time to step between a fork and a branch"},
            {"eats", Syntax::food, "Its foods, in order of preference", one_or_more},
            {"upkeep", Syntax::number, "Energy spent in a unit of time"},
            {"set", Syntax::values, "New values of its own attributes, in each turn"},
            {"set_limb", Syntax::values, "New values of its limb's, when it eats"},
            {"dies", Syntax::number, "When it dies"},
            {"breeds", Syntax::number, "When it breeds"},
            {"flies", Syntax::number, "When it flies"},
            {"range", Syntax::number, "How far it flies"},
            {"prefers", Syntax::number, "How much it likes a limb to land on"},
            {"when_cut", Syntax::text, "What a cut does to it", one, {"leaves", "falls"}},
            {"development", Syntax::number, "Its development in a unit of time, such as degree-days"},
            {"lasts", Syntax::number, "The development at which a stage ends"},
            {"ends", Syntax::number, "When a stage ends, whatever its development"},
            {"becomes", Syntax::number, "The stage that follows"},
            {"survival", Syntax::number, "The share that survives a unit of time"},
            {"mortality", Syntax::number, "Deaths for each insect in a unit of time"},
            {"fecundity", Syntax::number, "Births for each insect in a unit of time"},
            {"offspring", Syntax::number, "The stage of its young"},
            {"dispersal", Syntax::number, "Flights for each insect in a unit of time"},
            {"shape",
             Syntax::text,
             "What it is drawn as",
             one,
             {"beetle", "aphid", "larva", "egg", "pupa", "moth"}},
            {"size", Syntax::number, "How large it is drawn"},
            {"colour", Syntax::colour, "Its colour"},
            {"color", Syntax::colour, "Its colour"},
            {"spots", Syntax::number, "How many it is drawn with"}};
}

std::vector<KeySection> insect_sections() {
    std::vector<SceneKey> of_species{
        {"class", Syntax::insect_class, "A C++ class"},
        {"attributes", Syntax::values, "Its own, with their values at birth"},
        {"hosts", Syntax::text, "The species that it can live on", one_or_more},
        {"stages", Syntax::stage, "Its life stages by name, in order", by_name},
        {"colony", Syntax::number, "Whether one object stands for all of them on a limb"},
        {"unit", Syntax::text, "The unit of its times and rates", one, {"hour", "day", "year"}},
        {"step", Syntax::number, "The time between its turns"},
        {"release", Syntax::release, "When and where it arrives", one_or_more},
        {"spray", Syntax::spray, "When it is sprayed", one_or_more}};
    std::ranges::copy(habit_keys(), std::back_inserter(of_species));
    return {
        {Syntax::insect, "an insect", of_species},
        {Syntax::stage, "a life stage", habit_keys()},
        {Syntax::food,
         "a food",
         {{"limbs", Syntax::text, "The kind of limb that it eats", one_or_more},
          {"leaves", Syntax::number, "Whether it eats its limb's foliage"},
          {"sap", Syntax::text, "The attribute, or the plant's variable, that it drains"},
          {"prey", Syntax::text, "The insects that it eats"},
          {"rate", Syntax::number, "How much in a unit of time"},
          {"attack", Syntax::number, "The share of its limb that it searches for prey in a unit of time"},
          {"handling", Syntax::number, "The time that one prey takes"},
          {"stages", Syntax::text, "Those of its prey that it takes", one_or_more},
          {"tally", Syntax::text, "The plant's variable to which it adds what it eats"},
          {"when", Syntax::number, "When it eats this"},
          {"gain", Syntax::number, "Energy for each unit eaten"}}},
        {Syntax::release,
         "a release",
         {{"time", Syntax::number, "When"},
          {"count", Syntax::number, "How many"},
          {"stage", Syntax::text, "The life stage that they begin"},
          {"groups", Syntax::number, "Among how many places they are shared"},
          {"plant", Syntax::number, "On which plant"},
          {"place", Syntax::text, "Where on it", one, {"foot", "anywhere"}}}},
        {Syntax::spray,
         "a spray",
         {{"time", Syntax::number, "When"},
          {"kills", Syntax::number, "The chance that it kills an insect"},
          {"plant", Syntax::number, "The only plant that is sprayed"}}},
    };
}

std::vector<KeySection> picture_sections() {
    const std::vector<std::string> barks{"furrowed", "plated", "scaly", "smooth", "papery"};
    return {
        {Syntax::look,
         "a look",
         {{"curves", Syntax::number, "Whether an axis of stems is one smooth curve"},
          {"bark", Syntax::text, "The pattern on woody stems", one, barks},
          {"bark_colour", Syntax::colour, "In place of their own"},
          {"bark_color", Syntax::colour, "The same as bark_colour"},
          {"old_bark", Syntax::text, "The pattern on thick wood", one, barks},
          {"old_colour", Syntax::colour, "Its colour"},
          {"old_color", Syntax::colour, "The same as old_colour"},
          {"old_radius", Syntax::number, "The radius at which it forms"},
          {"old_height", Syntax::number, "The height by which it has faded out"},
          {"leaf_length", Syntax::number, "Of a real leaf; a longer blade is shown as a spray of them"},
          {"needles", Syntax::number, "Whether those are needles"},
          {"leaf_stalk", Syntax::number, "Over the leaf's length"},
          {"fruit_radius", Syntax::number, "Of a real fruit; a larger one is shown as a cluster"},
          {"fruit_cavity", Syntax::number, "The hollow round its stalk, from 0 to 1"},
          {"florets", Syntax::number, "Whether a flower is a head of toothed straps"},
          {"petal_colour", Syntax::colour, "In place of a flower's own"},
          {"petal_color", Syntax::colour, "The same as petal_colour"}}},
        {Syntax::view,
         "view",
         {{"colour_by", Syntax::text, "An attribute, age, level or order"},
          {"color_by", Syntax::text, "An attribute, age, level or order"},
          {"eye", Syntax::point, "Where the camera stands"},
          {"target", Syntax::point, "What it looks at"},
          {"field_of_view", Syntax::number, "Degrees from the bottom of the picture to its top"},
          {"ground", Syntax::text, "What covers the ground", one, {"meadow", "lawn", "soil", "plain"}},
          {"cutaway", Syntax::number, "Whether the soil is cut away, to show roots"},
          {"metre", Syntax::number, "A metre in the scene's unit of length"},
          {"figure", Syntax::number, "Whether a person or a rule gives the scale"},
          {"hour", Syntax::number, "The time of day, from 0 to 24"},
          {"day", Syntax::number, "How long a day lasts"},
          {"bearing", Syntax::number, "Degrees from +z to the sun at noon"},
          {"haze", Syntax::number, "From 0 to 20"},
          {"wind", Syntax::number, "From 0 to 3"}}},
        {Syntax::extrusion,
         "extrude",
         {{"every", Syntax::number, "Records every so many ticks"},
          {"speed", Syntax::number, "Length in a unit of time"},
          {"path", Syntax::point, "A curve to run along, as expressions of time"},
          {"scale", Syntax::number, "The plane's size along that path"},
          {"colour", Syntax::colour, "An expression of the limb"},
          {"color", Syntax::colour, "An expression of the limb"},
          {"height", Syntax::number, "An expression of the limb"},
          {"centred", Syntax::number, "Whether a growing row is kept in the middle"},
          {"centered", Syntax::number, "Whether a growing row is kept in the middle"},
          {"blend", Syntax::number, "Whether colours run smoothly from limb to limb"},
          {"plants", Syntax::number, "Whether pictures show the plants too"}},
         true},
    };
}

std::vector<KeySection> event_sections() {
    const SceneKey species{"species", Syntax::text, "Its name"};
    const SceneKey plant{"plant", Syntax::number, "The plant's number, from 0"};
    const SceneKey limb{"limb", Syntax::number, "The limb's number, from 1"};
    std::vector<KeySection> sections{
        {Syntax::event,
         "an event",
         {{"tick", Syntax::number, "It happens at the end of this tick"},
          {"time", Syntax::number, "It happens at the end of the first tick to reach this"},
          {"cut", Syntax::cut_event, "Prunes a limb"},
          {"insect", Syntax::insect_event, "Places an insect"},
          {"plant", Syntax::plant_event, "Adds a plant"},
          {"set", Syntax::values, "Gives parameters new values"},
          {"switch", Syntax::switch_event, "Switches a rule"},
          {"reload", Syntax::text, "Gives files new texts", by_name}}},
        {Syntax::cut_event, "a cut", {plant, limb, {"at", Syntax::number, "The share that it keeps"}}},
        {Syntax::insect_event,
         "an insect",
         {species, plant, limb, {"along", Syntax::number, "From 0 at the limb's base to 1"}}},
        {Syntax::plant_event, "a plant", {species, {"at", Syntax::point, "Its place"}}},
        {Syntax::switch_event,
         "a switch",
         {species, {"rule", Syntax::text, "The rule's name"}, {"on", Syntax::number, "True or false"}}},
    };
    for (const tending::OperationType& type : tending::operation_types()) {
        KeySection section{syntax_of(type.usual), "a " + type.name + " event", {plant}};
        if (type.is_for_branch) section.keys.push_back(limb);
        for (const tending::OperationKey& key : type.keys)
            section.keys.push_back({key.name, Syntax::number, key.meaning});
        sections.front().keys.push_back({type.name, section.form, type.meaning});
        sections.push_back(std::move(section));
    }
    return sections;
}

}  // namespace

const std::vector<KeySection>& scene_sections() {
    static const std::vector<KeySection> all = [] {
        std::vector<KeySection> sections;
        for (const auto group : {top_sections, world_sections, shape_sections, insect_sections,
                                 picture_sections, event_sections})
            std::ranges::move(group(), std::back_inserter(sections));
        return sections;
    }();
    return all;
}

const KeySection& key_section(Syntax form) {
    return *std::ranges::find(scene_sections(), form, &KeySection::form);
}

bool has_key(Syntax section, std::string_view key) {
    return std::ranges::count(key_section(section).keys, key, &SceneKey::name) > 0;
}

}  // namespace meristem::detail
