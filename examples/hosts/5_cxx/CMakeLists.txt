cmake_minimum_required(VERSION 3.12)
project(blast CXX)

find_package(OpenMP REQUIRED)
find_package(bndg 1.0 REQUIRED)

add_executable(blast blast.cpp)
target_compile_features(blast PRIVATE cxx_std_17)
target_link_libraries(blast PRIVATE bndg::bndg OpenMP::OpenMP_CXX)
