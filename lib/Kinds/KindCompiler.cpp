//===- KindCompiler.cpp - How each kind is compiled -----------------------===//

#include "Kinds/KindCompiler.h"
#include "IR/KindRegistry.h"
#include "Kinds/Compilers.h"

using namespace llvm;
using namespace mfdc;

const KindCompiler &mfdc::compilerOf(const Design &D) {
  return lookUpKind<
      KindCompiler, Register<DesignKind::Chip, ChipCompiler>,
      Register<DesignKind::GeometricAssay, GeometricAssayCompiler>,
      Register<DesignKind::Plate, PlateCompiler>,
      Register<DesignKind::TimedAssay, TimedAssayCompiler>,
      Register<DesignKind::BlackBoxes, BlackBoxCompiler>,
      Register<DesignKind::Circuit, CircuitCompiler>,
      Register<DesignKind::ValveStates, ValveStatesCompiler>>(D);
}

bool mfdc::multiplexes(const Design &D, const PipelineChoices &Choices) {
  return !D.Boxes &&
         (D.Logic || D.hasExits() || Choices.Inlets == Control::Multiplexed);
}
