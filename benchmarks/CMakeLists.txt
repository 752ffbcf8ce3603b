# The yardsticks are built as their authors would build them, without our floating-point settings.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra")
find_package(mimalloc REQUIRED)

add_executable(hand_written hand_written.cpp)
target_link_libraries(hand_written PRIVATE Boost::headers Eigen3::Eigen)

add_executable(string_l_system string_l_system.cpp)
target_link_libraries(string_l_system PRIVATE Eigen3::Eigen mimalloc)

add_executable(rule_costs rule_costs.cpp)
target_link_libraries(rule_costs PRIVATE Meristem::rules fmt::fmt)

add_executable(world_costs world_costs.cpp)
target_link_libraries(world_costs PRIVATE Meristem::viewer fmt::fmt mimalloc)

foreach(plugin IN ITEMS cpp_rules more_rules)
    add_library(${plugin} MODULE classes/${plugin}.cpp)
    set_target_properties(${plugin} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(${plugin} PRIVATE Meristem::rules)
endforeach()
