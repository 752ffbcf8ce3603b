cmake_minimum_required(VERSION 3.25)
project(Cactus LANGUAGES CXX)

set(MERISTEM_GIT_URL "" CACHE STRING "Where to fetch Meristem from; empty to use an installed copy")
set(MERISTEM_GIT_TAG main CACHE STRING "Which branch, tag or commit to fetch")
if(MERISTEM_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(Meristem GIT_REPOSITORY ${MERISTEM_GIT_URL} GIT_TAG ${MERISTEM_GIT_TAG})
    FetchContent_MakeAvailable(Meristem)
else()
    find_package(Meristem REQUIRED)
endif()

# The classes as a plug-in: meristem view cactus.yaml --plugin build/libcactus.so
add_library(cactus MODULE cactus.cpp)
target_link_libraries(cactus PRIVATE Meristem::rules)

# The same classes in a program of your own: build/grow_cactus cactus.yaml cactus.glb
add_executable(grow_cactus grow_cactus.cpp cactus.cpp)
target_link_libraries(grow_cactus PRIVATE Meristem::rules)
