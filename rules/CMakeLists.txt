meristem_library(rules)
# The solver's complex numbers are always finite, so their products need no checks.
set_source_files_properties(detail/diffusion/network.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
target_link_libraries(meristem_rules PUBLIC Meristem::limbs PRIVATE fmt::fmt)
