find_package(CLI11 REQUIRED)
find_package(mimalloc REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(meristem ${sources})
target_link_libraries(meristem PRIVATE Meristem::viewer CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json mimalloc)
target_compile_definitions(meristem PRIVATE MERISTEM_VERSION="${PROJECT_VERSION}")
