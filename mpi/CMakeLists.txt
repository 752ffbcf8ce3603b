# A module that the program opens only under a launcher, so that MPI costs nothing otherwise.
add_library(meristem_mpi MODULE mpi_team.cpp)
target_include_directories(meristem_mpi PRIVATE ${MERISTEM_INCLUDE_DIR})
target_link_libraries(meristem_mpi PRIVATE MPI::MPI_CXX)
