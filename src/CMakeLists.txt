# Each .pyx file is one kernel, installed beside the Python that calls it.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*.pyx")

list(TRANSFORM kernels REPLACE "^.*/(.*)\\.pyx$" "${CMAKE_CURRENT_BINARY_DIR}/\\1.cpp"
     OUTPUT_VARIABLE translations)
add_custom_target(translate
  COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/tools/translate_kernels.py"
          "${CMAKE_CURRENT_BINARY_DIR}"
  BYPRODUCTS ${translations}
  VERBATIM)

# The top file asks for -O2, which builds sooner. These would lose over 5% of their speed by it.
set(fully_optimised _reshape _same_taxa _scan)

foreach(kernel cpp IN ZIP_LISTS kernels translations)
  get_filename_component(name "${kernel}" NAME_WE)
  get_filename_component(folder "${kernel}" DIRECTORY)
  python_add_library(${name} MODULE WITH_SOABI "${cpp}")
  add_dependencies(${name} translate)
  if(name IN_LIST fully_optimised AND NOT MSVC)
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O3>)
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION "${folder}")

  # Parsing these headers would be a third of a small kernel's time, so it is done once for all.
  # Each module has a define of its own by default, which would keep it from sharing them.
  set_target_properties(${name} PROPERTIES DEFINE_SYMBOL "")
  target_compile_definitions(${name} PRIVATE "PY_SSIZE_T_CLEAN=")
  if(first_kernel)
    target_precompile_headers(${name} REUSE_FROM ${first_kernel})
  else()
    set(first_kernel ${name})
    target_precompile_headers(${name} PRIVATE
      <Python.h> <algorithm> <cmath> <ios> <queue> <stdexcept> <string> <unordered_map> <vector>)
  endif()
endforeach()
