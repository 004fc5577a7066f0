# An outside project: it uses an installed mdmc, or fetches the one at -DMDMC_REPOSITORY=URL.
cmake_minimum_required(VERSION 3.21)
project(example CXX)

if(MDMC_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(mdmc GIT_REPOSITORY ${MDMC_REPOSITORY} GIT_TAG HEAD)
  FetchContent_MakeAvailable(mdmc)
else()
  find_package(mdmc 1.0 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE mdmc::mdmc)
