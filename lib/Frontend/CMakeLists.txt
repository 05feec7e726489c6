mfdc_add_library(Frontend
  SOURCES ChooseMetering.cpp Frontend.cpp Lookalikes.cpp Words.cpp
          Circuit/CircuitReader.cpp Circuit/Finish.cpp Circuit/PartReader.cpp
          Columba/Columba.cpp
          Csv/Sheet.cpp Csv/Values.cpp Csv/ValveStates.cpp
          Mfd/AttributeReader.cpp Mfd/Catalogue.cpp Mfd/ChipReader.cpp
          Mfd/Commas.cpp Mfd/Evaluator.cpp Mfd/FieldReader.cpp Mfd/FixIts.cpp
          Mfd/Habits.cpp Mfd/Lists.cpp Mfd/Mixes.cpp Mfd/ModuleAttributes.cpp
          Mfd/Parser.cpp
          Mfd/Procedures.cpp Mfd/ProgramReader.cpp Mfd/ProtocolReader.cpp Mfd/Slips.cpp
          Mfd/StatementReader.cpp Mfd/SubChips.cpp Mfd/SymbolTable.cpp
          Mfd/SyntaxErrors.cpp Mfd/Rounds.cpp Mfd/Unrolling.cpp
          Mint/Mint.cpp Mint/MintParser.cpp Mint/Modules.cpp Mint/Primitives.cpp
          Mint/Wiring.cpp
          ParchMint/CutLines.cpp ParchMint/DrawEntities.cpp
          ParchMint/JsonOutline.cpp ParchMint/MapEntities.cpp
          ParchMint/ParchMint.cpp
          Rules/RuleFile.cpp
  LINKS MfdcIR)
target_link_libraries(MfdcFrontend PRIVATE MfdcGrammar)
file(GLOB decks CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rules/*.rules)
mfdc_embed(MfdcFrontend Decks.inc ${decks})
file(GLOB parts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/parts/*.mfd)
mfdc_embed(MfdcFrontend Parts.inc ${parts})
file(GLOB procedures CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/procedures/*.mfd)
mfdc_embed(MfdcFrontend Procedures.inc ${procedures})
