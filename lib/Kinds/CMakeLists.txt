mfdc_add_library(Kinds
  SOURCES KindCompiler.cpp Sizes.cpp
          Pipelines/Boxes.cpp Pipelines/Chip.cpp Pipelines/Control.cpp
          Pipelines/FreeLayouts.cpp Pipelines/GeometricAssay.cpp
          Pipelines/Plate.cpp Pipelines/Tiers.cpp Pipelines/TimedAssay.cpp
          Routines/PlateRinses.cpp Routines/RingRinses.cpp Routines/Routines.cpp
          Warnings/Assay.cpp Warnings/Boxes.cpp Warnings/Chip.cpp
          Warnings/GeometricAssay.cpp
          Warnings/Plate.cpp Warnings/Silicone.cpp Warnings/TimedAssay.cpp
          Warnings/Warnings.cpp
  SHORT_FOLDERS Pipelines Routines Warnings
  LINKS MfdcPasses MfdcBackend)
