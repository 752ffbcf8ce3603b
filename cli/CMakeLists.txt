find_package(CLI11 REQUIRED)
# It replaces malloc: a growing world makes several small allocations for each limb.
find_package(mimalloc REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp sweep/*.cpp)
add_executable(meristem ${sources})
# A compiler that sees operator new call malloc takes each delete for a mismatch.
set_source_files_properties(allocation.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(meristem PRIVATE Meristem::rules CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json mimalloc
    Boost::headers Threads::Threads ${CMAKE_DL_LIBS})
if(MERISTEM_MPI)
    add_dependencies(meristem meristem_mpi)
endif()
file(RELATIVE_PATH libraries_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(meristem PROPERTIES INSTALL_RPATH "$ORIGIN/${libraries_from_program}")
if(MERISTEM_VIEWER)
    # The program opens this only to draw. It calls back into the program.
    add_library(meristem_pictures MODULE pictures/show.cpp)
    target_link_libraries(meristem_pictures PRIVATE Meristem::viewer Meristem::rules fmt::fmt)
    target_link_options(meristem PRIVATE LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/pictures/callbacks.txt)
    set_target_properties(meristem_pictures PROPERTIES INSTALL_RPATH "$ORIGIN")
    add_dependencies(meristem meristem_pictures)
    target_compile_definitions(meristem PRIVATE MERISTEM_HAS_VIEWER)
else()
    # Its options and reports use the viewer's plain structs.
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/viewer ${MERISTEM_INCLUDE_DIR}/meristem/viewer SYMBOLIC)
endif()
