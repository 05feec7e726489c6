add_executable(mfdc-unit
  ArraysTest.cpp AssayTest.cpp BoxesTest.cpp CompileLibraryTest.cpp
  CompileTest.cpp DamageTest.cpp
  Fixtures.cpp HydraulicsTest.cpp LibraryTest.cpp LivingTest.cpp LogicTest.cpp
  MeteringTest.cpp PackingTest.cpp PartsTest.cpp PassManagerTest.cpp
  PlateTest.cpp ProgressTest.cpp RegionTest.cpp RoutingTest.cpp ScaleTest.cpp
  SiliconeTest.cpp SimulatorTest.cpp SlicingTest.cpp TransportTest.cpp)
target_link_libraries(mfdc-unit PRIVATE MfdcDriver GTest::gtest_main)
mfdc_configure_target(mfdc-unit)
mfdc_compile_by_folder(mfdc-unit)
# GCC reports this inside llvm::formatv, past the system-header filter.
target_compile_options(mfdc-unit PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
