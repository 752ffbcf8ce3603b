find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB osgGA osgText osgUtil osgViewer)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(TBB REQUIRED)
find_path(IMGUI_INCLUDE_DIR imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(IMGUI_LIBRARY imgui REQUIRED)

meristem_library(viewer)
target_include_directories(meristem_viewer SYSTEM PUBLIC ${OPENSCENEGRAPH_INCLUDE_DIRS})
target_include_directories(meristem_viewer SYSTEM PRIVATE ${IMGUI_INCLUDE_DIR})
target_compile_definitions(meristem_viewer PRIVATE EGL_NO_X11 GL_GLEXT_PROTOTYPES)
# Our Dear ImGui must not take the place of a program's own.
target_link_options(meristem_viewer PRIVATE LINKER:--exclude-libs,ALL)
target_link_libraries(meristem_viewer
    PUBLIC Meristem::rules ${OPENSCENEGRAPH_LIBRARIES}
    PRIVATE fmt::fmt OpenGL::OpenGL OpenGL::EGL TBB::tbb Threads::Threads ${IMGUI_LIBRARY} ${STB_LIBRARY})
