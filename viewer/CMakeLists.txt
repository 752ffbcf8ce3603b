find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB osgGA osgText osgUtil osgViewer)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(X11 REQUIRED)
find_path(XKBCOMMON_INCLUDE_DIR xkbcommon/xkbcommon.h REQUIRED)
find_library(XKBCOMMON_LIBRARY xkbcommon REQUIRED)
find_path(IMGUI_INCLUDE_DIR imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(IMGUI_LIBRARY imgui REQUIRED)
# Debian builds its Dear ImGui against a library of stb. Elsewhere there is none, and no need of one.
find_library(STB_LIBRARY stb)

find_package(glm REQUIRED)

# The shaders go into the library as text.
file(GLOB shaders CONFIGURE_DEPENDS detail/glsl/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
foreach(shader ${shaders})
    cmake_path(GET shader FILENAME name)
    file(READ ${shader} text)
    string(APPEND shader_texts "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/shader_texts.inc CONTENT "@shader_texts@" @ONLY)

meristem_library(viewer)
target_include_directories(meristem_viewer PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_include_directories(meristem_viewer SYSTEM PUBLIC ${OPENSCENEGRAPH_INCLUDE_DIRS})
target_include_directories(meristem_viewer SYSTEM PRIVATE ${IMGUI_INCLUDE_DIR} ${XKBCOMMON_INCLUDE_DIR})
# Xlib's macros, such as None and Status, would spoil the other files of a batch.
set_source_files_properties(detail/panels/desktop_window.cpp detail/panels/keyboard.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(meristem_viewer PRIVATE EGL_NO_X11 GL_GLEXT_PROTOTYPES)
# Our Dear ImGui must not take the place of a program's own.
target_link_options(meristem_viewer PRIVATE LINKER:--exclude-libs,ALL)
target_link_libraries(meristem_viewer
    PUBLIC Meristem::rules ${OPENSCENEGRAPH_LIBRARIES}
    PRIVATE fmt::fmt glm::glm OpenGL::OpenGL OpenGL::EGL X11::X11 ${XKBCOMMON_LIBRARY} Threads::Threads ${IMGUI_LIBRARY}
            $<$<BOOL:${STB_LIBRARY}>:${STB_LIBRARY}>)
