cmake_minimum_required(VERSION 3.18...4.0)
project(treeaccord LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# Two kernels include the same C++ with different word counts, so none may export its symbols.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(MSVC)
  add_compile_options(/utf-8 /bigobj /EHsc)
  add_compile_definitions(NOMINMAX)
else()
  add_compile_options($<$<CONFIG:Release>:-O2>)
endif()
# GCC spends a tenth of its time on collecting garbage, unless it may use this many kilobytes first.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=500000>)
# Shortcuts for raising exceptions and for calling Python's methods, which no hot loop does.
add_compile_definitions(CYTHON_FAST_THREAD_STATE=0 CYTHON_UNPACK_METHODS=0)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

# Each build by pip wipes the objects of this top folder. Those of a folder below it are reused.
add_subdirectory(src)
