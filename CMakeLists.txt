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
endif()
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

# Each .pyx file is one kernel, installed beside the Python that calls it.
set(src "${CMAKE_CURRENT_SOURCE_DIR}/src")
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS RELATIVE "${src}" "${src}/*.pyx")
file(GLOB_RECURSE headers CONFIGURE_DEPENDS "${src}/*.pxd" "${src}/*.pxi")
foreach(kernel IN LISTS kernels)
  get_filename_component(name "${kernel}" NAME_WE)
  get_filename_component(folder "${kernel}" DIRECTORY)
  set(cpp "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  add_custom_command(
    OUTPUT "${cpp}"
    COMMAND Python::Interpreter -m cython --cplus -3 -I "${src}"
            -X boundscheck=False,wraparound=False,cdivision=True,auto_pickle=False
            "${src}/${kernel}" -o "${cpp}"
    DEPENDS "${src}/${kernel}" ${headers}
    VERBATIM)
  python_add_library(${name} MODULE WITH_SOABI "${cpp}")
  install(TARGETS ${name} LIBRARY DESTINATION "${folder}")
endforeach()
