include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Meristem)

# The headers directly in a library's folder are its interface; those under detail/ stay behind.
function(meristem_install name export_set)
    file(GLOB headers ${PROJECT_SOURCE_DIR}/${name}/*.h)
    install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meristem/${name})
    install(TARGETS meristem_${name} EXPORT ${export_set})
endfunction()

foreach(name IN ITEMS framework limbs rules)
    meristem_install(${name} MeristemTargets)
endforeach()
install(EXPORT MeristemTargets NAMESPACE Meristem:: DESTINATION ${config_folder})
if(MERISTEM_VIEWER)
    meristem_install(viewer MeristemViewerTargets)
    install(EXPORT MeristemViewerTargets NAMESPACE Meristem:: DESTINATION ${config_folder})
endif()
install(TARGETS meristem)
if(MERISTEM_MPI)
    install(TARGETS meristem_mpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()
install(DIRECTORY scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/meristem)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meristem
    REGEX "/examples/CMakeLists.txt$" EXCLUDE PATTERN build EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meristem)

# A later release runs any program that was written for an earlier one.
write_basic_package_version_file(${PROJECT_BINARY_DIR}/MeristemConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/MeristemConfig.cmake ${PROJECT_BINARY_DIR}/MeristemConfigVersion.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME meristem)
set(CPACK_PACKAGE_CONTACT "The Meristem project")
set(CPACK_PACKAGE_DESCRIPTION "A program, C++ libraries and scenes for growing plants from rules, and viewing and exporting them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# What no library names: drivers and a font that are found at run time, and what the headers need.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libboost-dev)
if(MERISTEM_VIEWER)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libegl-mesa0, libglx-mesa0, libgl1-mesa-dri, fonts-dejavu-core")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, libopenscenegraph-dev")
endif()
include(CPack)
