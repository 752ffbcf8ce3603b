cmake_minimum_required(VERSION 3.25)
project(OsgApplication LANGUAGES CXX)

find_package(Meristem REQUIRED COMPONENTS viewer)
add_executable(garden garden.cpp)
target_link_libraries(garden PRIVATE Meristem::viewer)
