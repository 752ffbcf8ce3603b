cmake_minimum_required(VERSION 3.25)
project(GameLoop LANGUAGES CXX)

find_package(Meristem REQUIRED)
add_executable(game_loop game_loop.cpp)
target_link_libraries(game_loop PRIVATE Meristem::rules)
