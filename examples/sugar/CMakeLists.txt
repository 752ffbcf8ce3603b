cmake_minimum_required(VERSION 3.25)
project(Sugar LANGUAGES CXX)

find_package(Meristem REQUIRED)
# meristem view sugar.yaml --plugin build/libsugar.so
add_library(sugar MODULE sugar.cpp)
target_link_libraries(sugar PRIVATE Meristem::rules)
