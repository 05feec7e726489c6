//===- FuseBanks.cpp - Makes one rigid box of each bank -------------------===//
//
// A bank fixes the order of its members' channels, which may force a crossing.
// Such a bank is left as it is, and its members are then placed one by one.
//
//===----------------------------------------------------------------------===//

#include "IR/Verifier.h"
#include "Passes/Boxes/FindBanks.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// Between the figures of neighbours.
constexpr Length LeastWall = 50 * Micrometre;

/// The ends that are joined to a box directly or through one node.
static std::vector<NetEnd> neighboursOf(const Design &D, ModuleId Start) {
  std::vector<NetEnd> Found{{Start, {}}};
  for (size_t I = 0, Direct = 1; I != Direct; ++I) {
    ModuleId From = Found[I].Box;
    if (I == 0 || D.Modules[From].Black.Ports.size() == 1)
      for (const Net &N : D.boxes().Nets)
        if (any_of(N.Ends, [&](const NetEnd &End) { return End.Box == From; }))
          copy_if(N.Ends, std::back_inserter(Found), [&](const NetEnd &End) {
            return End.Box != From && End.Box != Start;
          });
    Direct = I == 0 ? Found.size() : Direct;
  }
  return {Found.begin() + 1, Found.end()};
}

/// The widest stride of the banks and rows of pins that B's channels run to.
static Length strideOfNeighbours(const Design &D, const Bank &B) {
  Length Widest = 0;
  if (B.Members.size() > 1)
    for (const NetEnd &First : neighboursOf(D, B.Members[0]))
      for (const NetEnd &Second : neighboursOf(D, B.Members[1])) {
        ArrayRef<BoxPort> Pins = D.Modules[First.Box].Black.Ports;
        if (First.Box == Second.Box && First.Port && Second.Port &&
            Pins[*First.Port].Towards == Pins[*Second.Port].Towards)
          Widest = std::max(
              Widest, chebyshev(Pins[*First.Port].At, Pins[*Second.Port].At));
        for (const Bank &Other : D.boxes().Banks)
          if (First.Box != Second.Box &&
              is_contained(Other.Members, First.Box) &&
              is_contained(Other.Members, Second.Box))
            Widest = std::max(Widest, Other.Pitch);
      }
  return Widest;
}

/// From centre to centre, if the members can be stacked with their pins to the
/// left and right.
static std::optional<Length> strideOf(const Design &D, const Bank &B) {
  Length Tallest = 0;
  for (ModuleId Id : B.Members) {
    const Module &M = D.Modules[Id];
    if (!M.Black.isDrawn() || M.Black.Closes.isValid() || M.Black.Pinned ||
        any_of(M.Black.Ports,
               [&](const BoxPort &P) {
                 return P.Towards ? !Arm{*P.Towards}.hasRow()
                                  : M.Black.Ports.size() > 1;
               }) ||
        (B.Pitch != 0 &&
         B.Pitch <
             std::max(D.pitch(), M.Black.drawnBounds().height() + LeastWall)))
      return std::nullopt;
    Tallest = std::max(Tallest, M.Height);
  }
  return B.Pitch != 0 ? B.Pitch
                      : std::max((divideUp(Tallest, D.pitch()) + 1) * D.pitch(),
                                 strideOfNeighbours(D, B));
}

/// Gives each end at a member a pin: the one with the fewest ends so far.
static void settlePins(Design &D, const Bank &B) {
  std::map<std::pair<ModuleId, unsigned>, int> Users;
  for (bool IsSettled : {true, false})
    for (Net &N : D.boxes().Nets)
      for (NetEnd &End : N.Ends) {
        if (End.Port.has_value() != IsSettled ||
            !is_contained(B.Members, End.Box))
          continue;
        ArrayRef<BoxPort> Pins = D.Modules[End.Box].Black.Ports;
        auto Drawbacks = [&](unsigned I) {
          return std::pair(Pins[I].On != N.On, Users[{End.Box, I}]);
        };
        for (unsigned I = 0; !IsSettled && I != Pins.size(); ++I)
          if (!End.Port || Drawbacks(I) < Drawbacks(*End.Port))
            End.Port = I;
        ++Users[{End.Box, *End.Port}];
      }
}

static void fuse(Design &D, size_t Which, Length Stride) {
  const Bank B = D.boxes().Banks[Which];
  D.boxes().Banks.erase(D.boxes().Banks.begin() +
                        static_cast<ptrdiff_t>(Which));
  settlePins(D, B);
  Module Whole;
  Whole.Kind = ModuleKind::Box;
  Whole.Name = NameGenerator(D, "bank").next();
  Whole.Loc = B.Loc;
  Whole.Black.Entity = BankEntity;
  Whole.Black.IsUpright = B.IsUpright;
  Table<unsigned, Module> FirstPin(D.Modules.size());
  Rect Frame;
  Point Centre;
  for (ModuleId Id : B.Members) {
    Module M = D.Modules[Id];
    Point Corner = Centre - Point{M.Width, M.Height} / 2;
    Frame.include({Corner, Corner + Point{M.Width, M.Height}});
    M.Black.shift(Corner);
    Whole.Black.Members.push_back({M.Name,
                                   M.Black.Entity,
                                   M.Black.Part,
                                   M.Black.Params,
                                   Corner,
                                   {M.Width, M.Height}});
    FirstPin[Id] = Whole.Black.Ports.size();
    for (const BoxPort &P : M.Black.Ports)
      Whole.Black.Ports.push_back({M.Name + "." + P.Label, P.At, P.On,
                                   P.Towards.value_or(Side::Right)});
    for (const Figure &F : M.Black.Figures)
      Whole.Black.Figures.push_back(
          {F.Kind, F.Outline, F.isPunch() ? M.Black.nameOf(F, M.Name) : ""});
    Centre.Y -= Stride;
  }
  Whole.Width = Frame.width();
  Whole.Height = Frame.height();
  Whole.Black.shift(Point() - Frame.Low);

  Table<Module> Kept;
  Table<ModuleId, Module> Now;
  const ModuleId Fused(D.Modules.size() - B.Members.size());
  for (ModuleId Id : D.Modules.ids())
    Now.add(is_contained(B.Members, Id) ? Fused
                                        : Kept.add(std::move(D.Modules[Id])));
  Kept.add(std::move(Whole));
  D.Modules = std::move(Kept);
  for (Net &N : D.boxes().Nets)
    for (NetEnd &End : N.Ends)
      End = {Now[End.Box], End.Port
                               ? std::optional(*End.Port + FirstPin[End.Box])
                               : std::nullopt};
  for (Bank &Other : D.boxes().Banks)
    for (ModuleId &M : Other.Members)
      M = Now[M];
}

static bool isPlanar(Design Trial, const PassContext &Outer) {
  return all_of(std::array{&ExpandNetsPass, &EmbedPass}, [&](const PassInfo
                                                                 *Pass) {
    AnalysisManager Analyses(Trial);
    PassContext Context{Analyses, Outer.Options, Outer.Seed, {}, Outer.Threads};
    return !errorToBool(Pass->Run(Trial, Context));
  });
}

static Error fuseBanks(Design &D, PassContext &Context) {
  if (D.Modules.empty() || !D.Channels.empty() || D.Modules.front().Place)
    return Error::success();
  append_range(D.boxes().Banks, findBanks(D));
  const size_t Before = D.boxes().Banks.size();
  if (Before == 0)
    return Error::success();
  std::vector<std::optional<Length>> Strides;
  for (const Bank &B : D.boxes().Banks)
    Strides.push_back(strideOf(D, B));
  // All at once is quick, and usually works.
  for (bool OneByOne : {false, true}) {
    Design Result = D;
    for (size_t I = Before; I-- != 0;)
      if (Strides[I]) {
        Design Trial = Result;
        fuse(Trial, I, *Strides[I]);
        if (!errorToBool(verifyBoxes(Trial)) &&
            (!OneByOne || isPlanar(Trial, Context)))
          Result = std::move(Trial);
      }
    if (OneByOne || isPlanar(Result, Context)) {
      D = std::move(Result);
      break;
    }
  }
  Context.count("banks", Before - D.boxes().Banks.size());
  // Only a bank that the user has stated is missed.
  erase_if(D.boxes().Banks, [](const Bank &B) { return !B.Loc.isValid(); });
  return Error::success();
}

const PassInfo mfdc::FuseBanksPass = {
    "fuse-banks",
    "makes one rigid box of each bank, stated or found, unless that would "
    "force a crossing",
    Stage::Netlist,
    fuseBanks,
    {},
    PassInfo::ForBoxes};
