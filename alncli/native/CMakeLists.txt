cmake_minimum_required(VERSION 3.18)
project(alncli LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
option(ALN_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

# Lanes that hold no cell of the table may wrap around.
set(options -fwrapv -fno-strict-aliasing -ffp-contract=off -Wall -Wextra -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC raises these falsely, in its own vector headers and for rows with a margin before them.
  list(APPEND options -Wno-maybe-uninitialized -Wno-uninitialized -Wno-stringop-overflow)
endif()
if(ALN_SANITIZE)
  list(APPEND options -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp batch/*.cpp multiple/*.cpp)
add_library(core STATIC ${sources})
target_include_directories(core PUBLIC .)
target_compile_options(core PUBLIC ${options})

# No back end gets -m flags: simd/backend.cpp switches the instruction set on for its own namespace alone.
foreach(backend SCALAR BASELINE AVX2 AVX512)
  add_library(${backend} OBJECT simd/backend.cpp multiple/simd/backend.cpp)
  target_include_directories(${backend} PRIVATE .)
  target_compile_options(${backend} PRIVATE ${options})
  target_compile_definitions(${backend} PRIVATE ALN_BUILD_${backend})
  target_sources(core PRIVATE $<TARGET_OBJECTS:${backend}>)
endforeach()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
file(GLOB bindings CONFIGURE_DEPENDS *module.cpp)
nanobind_add_module(_native NOMINSIZE ${bindings})
find_package(Threads REQUIRED)
target_link_libraries(_native PRIVATE core Threads::Threads)
install(TARGETS _native LIBRARY DESTINATION alncli)
install(DIRECTORY ../../man/ DESTINATION "${SKBUILD_DATA_DIR}/share/man/man1" FILES_MATCHING PATTERN "*.1"
        PATTERN __pycache__ EXCLUDE)
