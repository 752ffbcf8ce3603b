# Gives Meristem::framework, Meristem::limbs and Meristem::rules, each with those before it, and Meristem::viewer
# if that is installed and OpenSceneGraph's headers are too.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74)
include(${CMAKE_CURRENT_LIST_DIR}/MeristemTargets.cmake)

if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/MeristemViewerTargets.cmake)
    find_package(OpenSceneGraph 3.6 QUIET COMPONENTS osgDB osgGA osgText osgUtil osgViewer)
    if(OpenSceneGraph_FOUND)
        include(${CMAKE_CURRENT_LIST_DIR}/MeristemViewerTargets.cmake)
    endif()
endif()

foreach(component IN LISTS Meristem_FIND_COMPONENTS)
    if(Meristem_FIND_REQUIRED_${component} AND NOT TARGET Meristem::${component})
        set(Meristem_FOUND FALSE)
        set(Meristem_NOT_FOUND_MESSAGE "Meristem has no '${component}' here. The viewer needs libopenscenegraph-dev.")
    endif()
endforeach()
