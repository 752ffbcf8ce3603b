cmake_minimum_required(VERSION 3.25)
project(Soil LANGUAGES CXX)

find_package(Meristem REQUIRED)
# meristem view soil.yaml --plugin build/libsoil.so
add_library(soil MODULE soil.cpp)
target_link_libraries(soil PRIVATE Meristem::rules)
