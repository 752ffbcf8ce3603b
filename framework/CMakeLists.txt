find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_library(SLEEF_LIBRARY sleef REQUIRED)
find_library(TINYGLTF_LIBRARY tinygltf REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)

meristem_library(framework)
target_include_directories(meristem_framework SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR} ${STB_INCLUDE_DIR})
target_link_libraries(meristem_framework
    PUBLIC Boost::headers
    PRIVATE Eigen3::Eigen fmt::fmt TBB::tbb nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS}
            ${SLEEF_LIBRARY} ${TINYGLTF_LIBRARY} ${XXHASH_LIBRARY} ${ZSTD_LIBRARY}
            $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

# The library finds the scenes from its own place: by the first way once installed, by the second in the build tree.
file(RELATIVE_PATH installed_scenes ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/meristem/scenes)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenes ${PROJECT_BINARY_DIR}/meristem-scenes SYMBOLIC)
set_source_files_properties(scene_files.cpp PROPERTIES
    COMPILE_DEFINITIONS "MERISTEM_INSTALLED_SCENES=\"${installed_scenes}\"")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|amd64")
    set_source_files_properties(detail/base/avx_maths.cpp PROPERTIES COMPILE_OPTIONS -mavx)
endif()
# These loops are a few instructions long, so their own counting is much of their time.
set_source_files_properties(detail/base/vector_loops.cpp detail/expression/kernels.cpp
    PROPERTIES COMPILE_OPTIONS -funroll-loops)
# Our stb must not take the place of a program's own.
set_source_files_properties(detail/base/stb_images.cpp PROPERTIES COMPILE_OPTIONS "-fvisibility=hidden;-O1;-w")
set_source_files_properties(detail/base/arena.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
# GCC raises it falsely inside Boost.Graph's edge iterator.
set_source_files_properties(detail/formats/graphml.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
