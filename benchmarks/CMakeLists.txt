# The yardstick is built as its author would build it, without our floating-point settings.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra")
add_executable(hand_written hand_written.cpp)
target_link_libraries(hand_written PRIVATE Boost::headers Eigen3::Eigen)

add_executable(rule_costs rule_costs.cpp)
target_link_libraries(rule_costs PRIVATE Meristem::rules fmt::fmt)
