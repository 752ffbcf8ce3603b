# Each folder is a project of its own, which the tests build against an installed copy. This target is for lint.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(meristem_examples OBJECT EXCLUDE_FROM_ALL ${sources})
set_target_properties(meristem_examples PROPERTIES UNITY_BUILD OFF)
target_link_libraries(meristem_examples PRIVATE Meristem::viewer)
