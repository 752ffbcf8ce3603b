# Compiled with the tests so that it stays sound, but linked only by the fuzz preset, which has libFuzzer.
add_library(meristem_fuzz_entry OBJECT fuzzer.cpp)
target_link_libraries(meristem_fuzz_entry PRIVATE Meristem::rules)
if(MERISTEM_FUZZ)
    add_executable(meristem_fuzz targets.cpp)
    target_link_libraries(meristem_fuzz PRIVATE meristem_fuzz_entry Meristem::rules)
    target_link_options(meristem_fuzz PRIVATE -fsanitize=fuzzer)
endif()
