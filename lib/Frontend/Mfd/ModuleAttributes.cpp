//===- ModuleAttributes.cpp - Size, valves and position -------------------===//

#include "Frontend/Mfd/ModuleAttributes.h"
#include "Frontend/Mfd/StatementReader.h"

using namespace llvm;
using namespace mfdc;

constexpr Point DefaultRing{3000 * Micrometre, 2000 * Micrometre};
constexpr Point DefaultChamber{2000 * Micrometre, 600 * Micrometre};

Module mfdc::defaultModule(ModuleKind Kind, PumpKind Pump) {
  Module M;
  M.Kind = Kind;
  Point Size = M.isMixer()    ? DefaultRing
               : M.isDevice() ? DefaultChamber
                              : Point();
  std::tie(M.Width, M.Height) = std::pair(Size.X, Size.Y);
  M.HasDefaultSize = M.isDevice();
  M.Pump = M.isMixer() ? Pump : PumpKind::None;
  return M;
}

Module mfdc::readModule(ModuleKind Kind, const Statement &S, PumpKind Pump,
                        Scope &In, Operation *Fluid) {
  hasItsNames(S, In.Errors);
  Module M = defaultModule(Kind, Pump);
  Placement Where;
  FieldReader Fields(In, S, M, Where);
  if (Fluid)
    attributes(Fields, *Fluid);
  M.HasDefaultSize &= !Fields.given("width") && !Fields.given("height");
  if (Where.Degrees && (!Where.At || !Where.isSquare()))
    In.Errors.add(Fields.given("turn")->Loc,
                  "'turn' is 0, 90, 180 or 270, and goes with 'at'");
  if (Where.At)
    M.Place = Transform{*Where.At, Where.quarterTurns()};
  return M;
}
