//===- KindOutput.cpp - What the writers say of each kind -----------------===//

#include "Backend/Kinds/Outputs.h"
#include "IR/KindRegistry.h"

using namespace llvm;
using namespace mfdc;

const KindOutput &mfdc::outputOf(const Design &D) {
  return lookUpKind<KindOutput, Register<DesignKind::Chip, ChipOutput>,
                    Register<DesignKind::GeometricAssay, GeometricAssayOutput>,
                    Register<DesignKind::Plate, PlateOutput>,
                    Register<DesignKind::TimedAssay, TimedAssayOutput>,
                    Register<DesignKind::BlackBoxes, BlackBoxOutput>,
                    Register<DesignKind::Circuit, CircuitOutput>,
                    Register<DesignKind::ValveStates, ValveStatesOutput>>(D);
}
