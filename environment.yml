# What scripts/install-deps takes from conda-forge where it cannot use Debian's packages.
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The build.
  - antlr=4.13.1
  - antlr-cpp-runtime=4.13.1
  - cmake
  - coin-or-cbc
  - eigen=3.4
  - gxx_linux-64=12
  - icu
  - lemon
  # OpenBLAS, which the solver would bring, fails to start where memory is capped.
  - libblas=*=*netlib
  - libboost-headers
  - llvmdev=14
  - ninja
  - pkg-config
  - pybind11
  - python=3.11
  - zlib
  # The tests.
  - ezdxf
  # The ANTLR runtime's package overwrites GoogleTest's CMake files with those of 1.11, so the libraries must be 1.11 too.
  - gmock=1.11
  - gtest=1.11
  - ipykernel
  - librsvg
  - lit
  - matplotlib-base
  - nbclient
  - pymodbus
  - pyserial
  - pyyaml
