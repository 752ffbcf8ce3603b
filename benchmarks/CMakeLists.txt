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

add_executable(resting_frame resting_frame.cpp)
target_link_libraries(resting_frame PRIVATE Meristem::viewer)

# scripts/benchmark installs it.
find_package(embree 3 QUIET)
if(embree_FOUND)
    add_executable(radiation_costs radiation_costs.cpp ${PROJECT_SOURCE_DIR}/tests/rays/ray_caster.cpp)
    set_target_properties(radiation_costs PROPERTIES UNITY_BUILD OFF)
    target_include_directories(radiation_costs PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(radiation_costs PRIVATE MERISTEM_BENCHMARKS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
    target_link_libraries(radiation_costs PRIVATE Meristem::rules embree fmt::fmt mimalloc)
endif()

foreach(plugin IN ITEMS cpp_rules more_rules)
    add_library(${plugin} MODULE classes/${plugin}.cpp)
    set_target_properties(${plugin} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(${plugin} PRIVATE Meristem::rules)
endforeach()
