//===- Part.cpp - The geometry of a module --------------------------------===//

#include "IR/Library/Part.h"

using namespace llvm;
using namespace mfdc;

void Part::transform(const Transform &T) {
  for (Rect *B : {&Footprint, &Solid, &Ring})
    if (!B->isEmpty())
      *B = T(*B);
  for (Polyline &Line : concat<Polyline>(Flow, Shadow))
    T.apply(Line);
  T.apply(Body);
  for (Actuator &A : Actuators) {
    for (Membrane &M : A.Valves)
      M = {T(M.At), rotate(M.Across, T.QuarterTurns), M.Size};
    for (Polyline &Link : concat<Polyline>(A.Links, A.Tracks))
      T.apply(Link);
    A.Tap = T(A.Tap);
    if (A.Door)
      A.Door = T(*A.Door);
  }
  for (Site &S : concat<Site>(Sites, Heaters, Labels))
    S.Bounds = T(S.Bounds);
  for (Rect &B : concat<Rect>(Windows, Rounded))
    B = T(B);
  for (BoxPin &P : Pins)
    P.transform(T);
  In.transform(T);
  Out.transform(T);
}

const Actuator *Part::findActuator(StringRef Name) const {
  for (const Actuator &A : Actuators)
    if (A.Name == Name)
      return &A;
  return nullptr;
}
