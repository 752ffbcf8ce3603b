add_executable(bramble bramble.cpp)
target_link_libraries(bramble PRIVATE Meristem::rules)
add_test(NAME examples/bramble COMMAND bramble)
# One limb and one thorn a tick; those over ten ticks old are hard.
set_tests_properties(examples/bramble PROPERTIES PASS_REGULAR_EXPRESSION "^20 thorns, 10 of them hard")
