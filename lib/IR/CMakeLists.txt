mfdc_add_library(IR
  SOURCES Arrays.cpp Assay.cpp AttributePrinter.cpp Batches.cpp Boxes.cpp
          CarriedDesign.cpp Design.cpp Digraph.cpp FoldDilutions.cpp KindStructure.cpp Lanes.cpp
          Logic.cpp OffGrid.cpp
          Printer.cpp PrintPrograms.cpp RollLoops.cpp Rules.cpp Sections.cpp Statements.cpp VerifyAssay.cpp VerifyBatches.cpp
          VerifyBoxes.cpp VerifyConstraints.cpp VerifyLayout.cpp VerifyLogic.cpp
          VerifyNetlist.cpp Wells.cpp
          Library/BlackBox.cpp Library/Cells.cpp Library/Chamber.cpp
          Library/DeviceBuilder.cpp Library/Folds.cpp Library/LocalRoles.cpp
          Library/LoopRing.cpp Library/Meander.cpp Library/MintTypes.cpp
          Library/Mixer.cpp Library/Multiplexer.cpp Library/Part.cpp
          Library/PartSet.cpp Library/PlateCell.cpp Library/PlateLayout.cpp
          Library/Port.cpp Library/PunchFan.cpp Library/RingCapacity.cpp
          Library/Switch.cpp Library/WellChain.cpp
  LINKS MfdcSupport)
