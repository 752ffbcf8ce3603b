find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)

meristem_library(framework)
target_include_directories(meristem_framework SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(meristem_framework
    PUBLIC Boost::headers
    PRIVATE Eigen3::Eigen fmt::fmt TBB::tbb ${XXHASH_LIBRARY} ${STB_LIBRARY}
            $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
set_source_files_properties(scene_files.cpp PROPERTIES
    COMPILE_DEFINITIONS MERISTEM_SCENES_FOLDER="${PROJECT_SOURCE_DIR}/scenes")
set_source_files_properties(detail/tick/arena.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
