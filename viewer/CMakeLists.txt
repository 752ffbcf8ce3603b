find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB osgGA osgText osgUtil osgViewer)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(TBB REQUIRED)

meristem_library(viewer)
target_include_directories(meristem_viewer SYSTEM PUBLIC ${OPENSCENEGRAPH_INCLUDE_DIRS})
set_source_files_properties(detail/offscreen.cpp PROPERTIES COMPILE_DEFINITIONS "EGL_NO_X11;GL_GLEXT_PROTOTYPES")
target_link_libraries(meristem_viewer
    PUBLIC Meristem::rules ${OPENSCENEGRAPH_LIBRARIES}
    PRIVATE fmt::fmt OpenGL::OpenGL OpenGL::EGL TBB::tbb Threads::Threads)
