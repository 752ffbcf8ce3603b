meristem_library(rules)
target_link_libraries(meristem_rules PUBLIC Meristem::limbs PRIVATE fmt::fmt)
