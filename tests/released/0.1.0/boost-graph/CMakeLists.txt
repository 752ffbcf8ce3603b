cmake_minimum_required(VERSION 3.25)
project(BoostGraph LANGUAGES CXX)

find_package(Meristem REQUIRED)
add_executable(longest_path longest_path.cpp)
target_link_libraries(longest_path PRIVATE Meristem::rules)
