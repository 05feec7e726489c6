//===- Wiring.cpp - Which pin each port number means ----------------------===//

#include "Frontend/Mint/Wiring.h"
#include <map>

using namespace llvm;
using namespace mfdc;

constexpr unsigned MaxBlackBoxPorts = 100;
constexpr Length BlackBoxSide = 4 * Millimetre;

namespace {
class MintWiring {
public:
  MintWiring(Design &D, const Table<Primitive, Module> &Primitives,
             const Table<std::vector<MintEnd>, Net> &Ends, MintRemarks &Remarks)
      : D(D), Primitives(Primitives), Ends(Ends), Remarks(Remarks),
        Used(D.Modules.size()), Numberings(D.Modules.size()) {}
  void run();

private:
  /// The other end of the channel at a port that is in use.
  const MintEnd &beyond(ModuleId M, unsigned Number) const;
  bool uses(ModuleId M, unsigned Number) const { return Used[M].count(Number); }
  int evidenceForTrunk(ModuleId M, unsigned Trunk) const;
  void numberTree(ModuleId M);
  void numberTrap(ModuleId M);
  void openBlackBox(ModuleId Id);
  std::optional<unsigned> pinOf(const MintEnd &E);
  void followDirections();

  Design &D;
  const Table<Primitive, Module> &Primitives;
  const Table<std::vector<MintEnd>, Net> &Ends;

  MintRemarks &Remarks;
  /// For each port number in use, the net there.
  Table<std::map<unsigned, NetId>, Module> Used;
  Table<Numbering, Module> Numberings;
};
} // namespace

constexpr StringLiteral HowToChoose = "; --port-numbers chooses";

const MintEnd &MintWiring::beyond(ModuleId M, unsigned Number) const {
  ArrayRef<MintEnd> Both = Ends[Used[M].at(Number)];
  return Both[Both.front().Box == M && Both.front().Number == Number];
}

/// A trunk is the odd one out: in the way that its channel runs, and in what
/// that leads to.
int MintWiring::evidenceForTrunk(ModuleId M, unsigned Trunk) const {
  std::vector<unsigned> Leaves;
  for (unsigned Number = 1; Number <= Primitives[M].Leaves + 1; ++Number)
    if (Number != Trunk && uses(M, Number))
      Leaves.push_back(Number);
  auto IsOdd = [&](auto Trait) {
    return uses(M, Trunk) && Leaves.size() > 1 &&
           Trait(Trunk) != Trait(Leaves.front()) &&
           all_of(Leaves, [&](unsigned Leaf) {
             return Trait(Leaf) == Trait(Leaves.front());
           });
  };
  return IsOdd([&](unsigned Number) {
           return Ends[Used[M].at(Number)].front().Box == M;
         }) +
         IsOdd([&](unsigned Number) {
           return D.Modules[beyond(M, Number).Box].Black.Entity;
         });
}

void MintWiring::numberTree(ModuleId M) {
  const Primitive &P = Primitives[M];
  const Module &Tree = D.Modules[M];
  const Numbering Of3DuF = Numbering::of3DuF(Tree.Black.Part);
  Numbering &Own = Numberings[M];
  Own.HasTrunkLast = P.Merges;
  if (Primitives[M].Dialect.Numbers != PortNumbers::Wiring || P.Leaves < 2)
    return;
  const int ForLast =
      evidenceForTrunk(M, P.Leaves + 1) - evidenceForTrunk(M, 1);
  const bool IsNumbered = uses(M, 1) || uses(M, P.Leaves + 1);
  if (ForLast != 0 && (ForLast > 0) != P.Merges) {
    Own.HasTrunkLast = !P.Merges;
    Remarks.warn(
        Tree.Loc,
        quote(Tree.Name) +
            (P.Merges ? " is wired as in 3DuF"
                      : " is wired as " + std::to_string(P.Leaves) + " to 1") +
            ", so its trunk is taken to be port " +
            Twine(P.Merges ? 1 : P.Leaves + 1));
  } else if (ForLast == 0 && IsNumbered && !Primitives[M].Dialect.IsFirst &&
             P.Merges != Of3DuF.HasTrunkLast) {
    Remarks.warn(Tree.Loc, "the wiring does not show the trunk of " +
                               quote(Tree.Name) +
                               ", which is taken to be port " +
                               Twine(P.Merges ? P.Leaves + 1 : 1) +
                               ", unlike in 3DuF" + HowToChoose);
  }
  // No wiring shows which leaves a line should close.
  Own.ClosesLastFirst = Of3DuF.ClosesLastFirst && !Own.HasTrunkLast &&
                        !Primitives[M].Dialect.IsFirst;
  if (Own.ClosesLastFirst && Used[M].upper_bound(P.Leaves + 1) != Used[M].end())
    Remarks.warn(Tree.Loc,
                 "the first control port of each level of a MUX closes the "
                 "leaves with the higher numbers, as in 3DuF; "
                 "with --port-numbers=legacy it closes the lower");
}

/// Fluid goes straight through a trap, and traps face each other with opposite
/// ports.
void MintWiring::numberTrap(ModuleId M) {
  if (Primitives[M].Dialect.Numbers != PortNumbers::Wiring ||
      Primitives[M].Dialect.IsFirst)
    return;
  std::vector<unsigned> Numbers;
  copy_if(make_first_range(Used[M]), std::back_inserter(Numbers),
          [](unsigned Number) { return Number != 0; });
  int ForCrosswise = 0;
  auto Weigh = [&](unsigned A, unsigned B) {
    ForCrosswise += (A + B == 3 || A + B == 7) - (A != B && (A + B) % 2 == 0);
  };
  if (Numbers.size() == 2)
    Weigh(Numbers[0], Numbers[1]);
  for (unsigned Number : Numbers)
    if (const MintEnd &Far = beyond(M, Number);
        Far.Number != 0 &&
        D.Modules[Far.Box].Black.Part == D.Modules[M].Black.Part)
      Weigh(Number, Far.Number);
  Numberings[M].IsCrosswise = ForCrosswise > 0;
  if (ForCrosswise > 0)
    Remarks.warn(D.Modules[M].Loc,
                 "this SQUARE CELL TRAP is wired as in 3DuF, so its ports are "
                 "taken to be left, right, top and bottom");
  else if (ForCrosswise == 0 && Numbers.size() > 1)
    Remarks.warn(D.Modules[M].Loc,
                 Twine("the wiring does not show how this SQUARE CELL TRAP is "
                       "numbered; its ports are taken to run "
                       "clockwise, unlike in 3DuF") +
                     HowToChoose);
}

/// Gives it the ports that the file uses: half down its left side, and the rest
/// up its right.
void MintWiring::openBlackBox(ModuleId Id) {
  Module &M = D.Modules[Id];
  std::vector<Layer> Layers(
      std::clamp(Used[Id].empty() ? 0 : Used[Id].rbegin()->first, 2U,
                 MaxBlackBoxPorts),
      Layer::Flow);
  for (auto [Number, On] : Used[Id])
    if (Number == 0 && D.boxes().Nets[On].On == Layer::Control)
      Layers.push_back(Layer::Control);
    else if (Number != 0 && Number <= MaxBlackBoxPorts)
      Layers[Number - 1] = D.boxes().Nets[On].On;
  auto Count = static_cast<Length>(Layers.size()), Rows = divideUp(Count, 2);
  M.Width = BlackBoxSide;
  M.Height = Rows * BlackBoxSide;
  for (Length I = 0; I != Count; ++I) {
    bool IsLeft = I < Rows;
    M.Black.Ports.push_back(
        {std::to_string(I + 1),
         {IsLeft ? 0 : M.Width,
          (IsLeft ? Rows - 1 - I : I - Rows) * BlackBoxSide + BlackBoxSide / 2},
         Layers[I],
         IsLeft ? Side::Left : Side::Right});
  }
}

std::optional<unsigned> MintWiring::pinOf(const MintEnd &E) {
  const Module &M = D.Modules[E.Box];
  const size_t Pins = M.Black.Ports.size();
  // The numbers of a port, node or valve name its sides, which the layout
  // chooses.
  if (Pins == 1 && !M.Black.Ports.front().Towards)
    return 0;
  if (E.Number == 0)
    return std::nullopt;
  // So do those of a valve between two channels, which may run either way.
  if (M.Black.Part == "seat_gate" && E.Number <= Pins)
    return (E.Number - 1 +
            (E.Number % 2 == (D.boxes().Nets[Used[E.Box].at(E.Number)].On ==
                              Layer::Flow)
                 ? 3
                 : 0)) %
           4;
  if (M.Black.Entity == "MIXER" && uses(E.Box, 3) && E.Number <= 3) {
    Remarks.warn(M.Loc,
                 "a MIXER has two ports; since the file uses port 3, that is "
                 "taken as the outlet, and ports 1 and 2 as the inlet");
    return E.Number == 3;
  }
  // The first dialect numbers the left side 4, and the right 2.
  if (Pins == 2 && Primitives[E.Box].Dialect.IsFirst && E.Number == 4 &&
      !uses(E.Box, 1))
    return 0;
  if (E.Number <= Pins)
    return Numberings[E.Box].pins(M.Black.Part, M.Black.Ports)[E.Number - 1];
  Remarks.Errors.add(E.Loc, quote(M.Name) + " has no port " + Twine(E.Number) +
                                "; this " + M.Black.Entity + " has " +
                                Twine(Pins));
  return std::nullopt;
}

/// The flow pins of a part that are not in Taken: those by which fluid comes
/// in, and those by which it goes out.
static std::array<SmallVector<unsigned>, 2>
freePins(const Module &M, const std::set<unsigned> &Taken, bool HasTrunkLast) {
  std::array<SmallVector<unsigned>, 2> Free;
  for (unsigned I = 0; I != M.Black.Ports.size(); ++I) {
    StringRef Label = M.Black.Ports[I].Label;
    if (M.Black.Ports[I].On == Layer::Flow && !Taken.count(I))
      Free[Label.startswith("out") || Label == "waste" || Label == "keep" ||
           Label.startswith(HasTrunkLast ? "trunk" : "leaf")]
          .push_back(I);
  }
  return Free;
}

/// Chooses a pin for each channel end that has no port number: one where fluid
/// enters the part if the channel runs to it, and else one where it leaves.
void MintWiring::followDirections() {
  Table<std::set<unsigned>, Module> Taken(D.Modules.size());
  Table<std::array<SmallVector<NetEnd *>, 2>, Module> Open(D.Modules.size());
  for (Net &N : D.boxes().Nets)
    for (NetEnd &E : N.Ends)
      if (E.Port)
        Taken[E.Box].insert(*E.Port);
      else if (N.On == Layer::Flow)
        Open[E.Box][&E == N.Ends.data()].push_back(&E);
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    const auto &Waiting = Open[Id];
    // A tree may merge, whatever its declaration says.
    bool Merges = Waiting[0].size() > 1 ||
                  ((Primitives[Id].Merges || Numberings[Id].HasTrunkLast) &&
                   Waiting[1].size() < 2);
    auto Free = freePins(M, Taken[Id], Merges);
    const bool AreTooMany =
        Waiting[0].size() + Waiting[1].size() > Free[0].size() + Free[1].size();
    if (AreTooMany) {
      Free = freePins(M, {}, Merges);
      Remarks.warn(M.Loc,
                   quote(M.Name) +
                       " has more channels than ports, so some share a port");
    }
    // Otherwise the file's directions say nothing about this part.
    if (Free[0].empty() || Free[1].empty() ||
        (!AreTooMany && (Waiting[0].size() > Free[0].size() ||
                         Waiting[1].size() > Free[1].size())))
      continue;
    for (unsigned Way : {0, 1})
      // Where all the other pins are spoken for, the layout may choose.
      if (AreTooMany || Free[Way].size() == 1 || Free[1 - Way].size() != 1 ||
          Waiting[1 - Way].size() != 1)
        for (size_t I = 0; I != Waiting[Way].size(); ++I)
          Waiting[Way][I]->Port = Free[Way][I % Free[Way].size()];
  }
}

void MintWiring::run() {
  for (NetId Id : Ends.ids())
    for (const MintEnd &E : Ends[Id])
      Used[E.Box].emplace(E.Number, Id);
  for (ModuleId M : D.Modules.ids()) {
    const BoxInfo &Inside = D.Modules[M].Black;
    if (!Inside.isDrawn())
      openBlackBox(M);
    else if (Primitives[M].Dialect.Numbers == PortNumbers::Of3DuF)
      Numberings[M] = Numbering::of3DuF(Inside.Part);
    else if (Primitives[M].Leaves != 0)
      numberTree(M);
    else if (Inside.Part == "square_cell_trap")
      numberTrap(M);
  }
  for (auto [N, Own] : zip(D.boxes().Nets, Ends))
    for (const MintEnd &E : Own) {
      N.Ends.push_back({E.Box, pinOf(E)});
      const Module &M = D.Modules[E.Box];
      if (const std::optional<unsigned> Pin = N.Ends.back().Port;
          Pin && M.Black.Ports[*Pin].On != N.On)
        Remarks.Errors.add(
            E.Loc, "this channel is on the " + keyword(N.On) + " layer, but " +
                       (M.Black.Ports.size() == 1
                            ? ""
                            : "port " + std::to_string(E.Number) + " of ") +
                       quote(M.Name) + " is on the " +
                       keyword(M.Black.Ports[*Pin].On) + " layer");
    }
  if (Remarks.Errors.empty())
    followDirections();
}

void mfdc::wireMint(Design &D, const Table<Primitive, Module> &Primitives,
                    const Table<std::vector<MintEnd>, Net> &Ends,
                    MintRemarks &Remarks) {
  MintWiring(D, Primitives, Ends, Remarks).run();
}
