find_package(doctest REQUIRED)
find_package(glm REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources fuzz/fuzzer.cpp)
list(FILTER sources EXCLUDE REGEX "^released/")
# Building the viewer should not need it. Without it, the test rays/stand finds no cases, and so fails.
find_package(embree 3 QUIET)
set(compiled ${sources})
if(NOT embree_FOUND)
    list(FILTER compiled EXCLUDE REGEX "^rays/")
endif()
# It defines doctest itself, which it cannot do once another file has included that.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_executable(meristem_tests ${compiled})
target_include_directories(meristem_tests PRIVATE .)
target_link_libraries(meristem_tests PRIVATE
    Meristem::viewer glm::glm doctest::doctest rapidcheck fmt::fmt nlohmann_json::nlohmann_json $<TARGET_NAME_IF_EXISTS:embree>)
target_compile_definitions(meristem_tests PRIVATE
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    MERISTEM_PROGRAM="$<TARGET_FILE:meristem>"
    MERISTEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The work under test is in the libraries; optimising the tests further would only slow the build.
target_compile_options(meristem_tests PRIVATE $<$<CONFIG:Release>:-Og>)
add_dependencies(meristem_tests meristem)

list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source IN LISTS sources)
    string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
    add_test(NAME ${name} COMMAND meristem_tests --source-file=*/${source})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

# Tests that drive other programs are in Python. Debian's packages are installed for its own interpreter.
find_program(MERISTEM_TEST_PYTHON python3 HINTS /usr/bin)
if(NOT MERISTEM_TEST_PYTHON)
    set(MERISTEM_TEST_PYTHON python3)  # It may be installed after this, and CTest looks for it then.
endif()
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
if(NOT MERISTEM_MPI)
    list(REMOVE_ITEM scripts cli/divided_test.py cli/launchers_test.py cli/plots_test.py cli/sunlight_test.py cli/sweep_test.py)
endif()
foreach(script IN LISTS scripts)
    string(REGEX REPLACE "_test\\.py$" "" name ${script})
    add_test(NAME ${name} COMMAND ${MERISTEM_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900
        ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR};MERISTEM_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
set_tests_properties(outside/fetched PROPERTIES COST 1000)

# The stress tests alone, without the viewer, so that CI can afford to build them with sanitizers.
add_executable(meristem_stress EXCLUDE_FROM_ALL
    stress/damage_test.cpp stress/fuzzed_test.cpp stress/threads_test.cpp
    fuzz/targets.cpp support/dice.cpp support/main.cpp support/worlds.cpp)
target_include_directories(meristem_stress PRIVATE .)
target_compile_definitions(meristem_stress PRIVATE MERISTEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(meristem_stress PRIVATE Meristem::rules doctest::doctest rapidcheck fmt::fmt)
