mdmc_require(date 3.0)
mdmc_require(Eigen3 3.4 NO_MODULE)
mdmc_require(FastFloat 3.4)
mdmc_require(fmt 8)
mdmc_require(LibArchive 3.4)
mdmc_require(nlohmann_json 3.10)
mdmc_require(pugixml 1.11)
mdmc_require(TBB 2021)
mdmc_require(utf8proc 2.2)
mdmc_require(ZLIB 1.2.11)
find_package(Iconv REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/highway.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(mdmc_objects OBJECT ${sources})
# Highway's kernels include themselves, once for each CPU target, and so stay apart.
mdmc_compile_in_units(mdmc_objects solvers/auto/starts solvers/sparse "solvers/auto/time|solvers/auto/choice|solvers/steer"
                      solvers/auto/cover solvers/auto/levels solvers/auto io/formats io "solvers|graph|metrics|support")
set_target_properties(mdmc_objects PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(mdmc_objects PUBLIC include ${PROJECT_SOURCE_DIR})
# Without the first two, g++ does not vectorise a loop that takes a root or a minimum.
target_compile_options(mdmc_objects PRIVATE -fno-math-errno -fno-trapping-math
  $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>)
# g++ limits how much inlining may grow a large unit, and these are large.
if(MDMC_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_compile_options(mdmc_objects PRIVATE --param=inline-unit-growth=100)
endif()
# The kernels keep vectors in arrays, which targets of unknown width do not allow, and the later forms of AVX-512
# and NEON add nothing for single precision. Highway's versions name different targets, so the wanted ones are listed.
# The bit after NEON's is NEON without AES, and the portable target is always the scalar one.
target_compile_definitions(mdmc_objects PRIVATE
  MDMC_VERSION="${PROJECT_VERSION}" ZLIB_CONST
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|(HWY_NEON<<1)|HWY_SCALAR))" HWY_BROKEN_EMU128=1)
target_link_libraries(mdmc_objects PUBLIC fmt::fmt TBB::tbb PRIVATE Eigen3::Eigen ${mdmc_highway} LibArchive::LibArchive
  nlohmann_json::nlohmann_json pugixml::pugixml Iconv::Iconv ZLIB::ZLIB date::date
  FastFloat::fast_float utf8proc::utf8proc)

# What other projects link: shared, so that they need none of the dependencies' development packages.
add_library(mdmc SHARED)
add_library(mdmc::mdmc ALIAS mdmc)
target_link_libraries(mdmc PRIVATE mdmc_objects)
target_compile_features(mdmc PUBLIC cxx_std_20)
target_include_directories(mdmc PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Later releases keep the source interface; structs may grow, so each minor release has its own binary one.
set_target_properties(mdmc PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# What the harness and the tests link: the same code, with its private headers.
add_library(mdmc_internal STATIC EXCLUDE_FROM_ALL)
target_link_libraries(mdmc_internal PUBLIC mdmc_objects)
