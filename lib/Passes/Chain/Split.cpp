//===- Split.cpp - A precious sample that is used twice -------------------===//

#include "Passes/Chain/Split.h"

using namespace llvm;
using namespace mfdc;

/// The most of a half that the first well holds.
constexpr double MostLeftBehind = 0.06;
/// Extents that differ by less are alike.
constexpr double Rounding = 1e-9;

Split::Split(const Assay &A) : Arm(A.Operations.size()), A(A) {
  Table<std::vector<OperationId>, Operation> Takers(A.Operations.size());
  for (const Work &W :
       A.hasPrecious() && A.Sections.empty() ? workOf(A) : std::vector<Work>())
    for (OperationId Operand : W.Out || A.fluidOf(W.Op) != W.Op
                                   ? None
                                   : makeArrayRef(A.Operations[W.Op].Operands))
      if (std::vector<OperationId> &Own = Takers[A.fluidOf(Operand)];
          !A.Operations[Operand].isInput() && !is_contained(Own, W.Op))
        Own.push_back(W.Op);
  const auto Twice = find_if(
      Takers, [](ArrayRef<OperationId> Own) { return Own.size() == 2; });
  if (Twice == Takers.end())
    return;
  Fluid = OperationId(Twice - Takers.begin());
  Arm[Twice->front()] = 1;
  Arm[Twice->back()] = 2;
  for (OperationId Id : A.Operations.ids())
    for (OperationId Operand : A.Operations[Id].Operands)
      Arm[Id] = std::max(Arm[Id], Arm[Operand]);
}

bool Split::standAlike(const Work &X, const Work &Y) const {
  auto Terms = [&](const Work &W) {
    const Operation &Op = A.Operations[W.Op];
    return std::tuple(Op.Kind, Op.Time, Op.Temperature, Op.readingInterval());
  };
  return !X.Out && !Y.Out && !pumps(X) && Terms(X) == Terms(Y);
}

std::vector<Work> Split::order(ArrayRef<Work> All) const {
  std::vector<Work> Parts[3];
  for (const Work &W : All)
    Parts[armOf(W)].push_back(W);
  std::vector<Work> &Order = Parts[0];
  ArrayRef<Work> First = Parts[1], Second = Parts[2];
  for (ArrayRef<Work> *Rest : {&First, &Second})
    for (; any_of(*Rest, [&](const Work &W) { return pumps(W); });
         *Rest = Rest->drop_front())
      Order.push_back(Rest->front());
  for (; !First.empty() && !Second.empty() &&
         standAlike(First.front(), Second.front());
       First = First.drop_front(), Second = Second.drop_front())
    Order.insert(Order.end(), {First.front(), Second.front()});
  append_range(Order, concat<const Work>(First, Second));
  return Order;
}

/// Adds the part of an extent that lies from Low to High, moved by Place.
static void addPart(const Extent &Whole, double Low, double High,
                    function_ref<double(double)> Place,
                    std::vector<Extent> &Into) {

  const double From = std::max(Whole.From, Low), To = std::min(Whole.To, High);
  if (To - From > Rounding)
    Into.push_back({Whole.Fluid, std::min(Place(From), Place(To)),
                    std::max(Place(From), Place(To))});
}

void Split::placeOnArms(MutableArrayRef<ChainWork> All, double Half) const {
  double FirstWell = Half, Largest[3] = {};
  for (const ChainWork &W : All) {
    for (const Extent &Each : W.Extents)
      if (armOf(W.Own) != 2 || Each.To > Half + Rounding)
        FirstWell =
            std::min(FirstWell, Each.To - (armOf(W.Own) == 2 ? Half : 0));
    Largest[armOf(W.Own)] =
        std::max(Largest[armOf(W.Own)], W.Extents.back().To);
  }
  FirstWell =
      std::min(FirstWell, MostLeftBehind * std::min(Largest[1], Largest[2]));

  bool HasLeftPump = false;
  for (ChainWork &W : All) {
    const unsigned Own = armOf(W.Own);
    HasLeftPump |= Own == 2;
    W.IsWithLast =
        Own == 2 && armOf((&W)[-1].Own) == 1 && standAlike((&W)[-1].Own, W.Own);
    auto Same = [](double At) { return At; };
    std::vector<Extent> Placed;
    for (const Extent &Each : W.Extents)
      if (Own == 0) {
        addPart(Each, 0, Half, Same, Placed);
        addPart(
            Each, Half, HUGE_VAL, [&](double At) { return Half - At; }, Placed);
      } else if (Own == 1) {
        addPart(Each, HasLeftPump ? FirstWell : 0, HUGE_VAL, Same, Placed);
      } else {
        addPart(Each, 0, Half, std::negate<>(), Placed);
        if (!W.Own.Out)
          addPart(
              Each, Half, Half + FirstWell,
              [&](double At) { return At - Half; }, Placed);
        addPart(
            Each, Half + FirstWell, HUGE_VAL,
            [&](double At) { return FirstWell - At; }, Placed);
      }
    W.Extents = std::move(Placed);
  }
}
