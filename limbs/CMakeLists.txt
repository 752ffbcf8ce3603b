meristem_library(limbs)
target_link_libraries(meristem_limbs PUBLIC Meristem::framework)
