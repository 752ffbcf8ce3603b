#include <meristem/framework/operations.h>

namespace meristem::tending {
namespace {

template <class Type>
std::function<double&(Operation&)> member_of(double Type::*member) {
    return [member](Operation& operation) -> double& { return std::get<Type>(operation).*member; };
}

}  // namespace

const std::vector<OperationType>& operation_types() {
    static const std::vector<OperationType> types{
        {"head",
         "Heads a shoot back to a bud",
         Head{},
         true,
         {{"keep", "The most length that it keeps", member_of(&Head::keep)},
          {"share", "The most that it keeps, as a share of its length", member_of(&Head::share), 0, 1}},
         {"keep", "share"}},
        {"thin", "Removes a side branch at its collar", Thin{}, true},
        {"renew",
         "Cuts the trunk's thickest side branches back to stubs",
         Renew{},
         false,
         {{"count", "How many; 1 by default", member_of(&Renew::count), 0, HUGE_VAL, true},
          {"stub", "The length that each keeps; 0 by default", member_of(&Renew::stub)}}},
        {"tie",
         "Ties a branch down, or to a wire",
         Tie{},
         true,
         {{"angle", "Degrees from upright; 90 by default", member_of(&Tie::angle), 0, 180},
          {"wire", "The height of a wire to lead it along instead", member_of(&Tie::wire)},
          {"bearing", "The wire's, clockwise from north; 90 by default", member_of(&Tie::bearing), -360,
           360}}},
        {"hedge",
         "Clips a row to a wall",
         Hedge{},
         false,
         {{"width", "Across the row", member_of(&Hedge::width)},
          {"height", "Above the plant's foot", member_of(&Hedge::height)},
          {"bearing", "The row's, clockwise from north; 90 by default", member_of(&Hedge::bearing), -360,
           360}},
         {"width", "height"}},
        {"thin-fruit",
         "Picks all but the largest fruits from each limb",
         ThinFruit{},
         false,
         {{"keep", "How many stay on a limb; 1 by default", member_of(&ThinFruit::keep), 0, HUGE_VAL, true},
          {"share", "The most that stay, as a share of all", member_of(&ThinFruit::share), 0, 1}}},
    };
    return types;
}

}  // namespace meristem::tending
