//===- VerifyBoxes.cpp - Black boxes, their nets and channels -------------===//

#include "IR/Library/PartSet.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

constexpr Length MaxTracks = 20000;

static void verifyBox(const Module &M, Length Pitch, ErrorLog &Errors) {
  Length Least = M.isJunction() || M.Black.isDrawn() ? 0 : 1;
  if (std::min(M.Width, M.Height) < Least ||
      std::max(M.Width, M.Height) > std::min(MaxSide, MaxTracks * Pitch))
    return Errors.add(M.Loc,
                      "each side of " + M.describe() +
                          " must be above 0, at most 300 mm and at most " +
                          Twine(MaxTracks) + " tracks");
  for (const Figure &F : M.Black.Figures)
    if (F.Outline.size() < 3 ||
        !Rect{{}, {M.Width, M.Height}}.grown(Pitch).contains(
            Rect::around(F.Outline)))
      return Errors.add(
          M.Loc, "a figure of " + M.describe() +
                     " has fewer than three corners, or lies outside it");
  if (M.Black.isDrawn() && M.Black.Closes.isValid() &&
      (M.Black.Ports.size() != 1 || M.Black.Ports[0].On != Layer::Control ||
       M.Black.Ports[0].Towards))
    Errors.add(M.Loc, M.describe() +
                          " sits on a connection, so it needs one pin, on "
                          "the control layer and with no side");
  if (M.Black.Anchor && !Rect{{}, {Pitch, Pitch}}.contains(*M.Black.Anchor))
    Errors.add(M.Loc, "the anchor of " + M.describe() +
                          " must be within a track of its corner");
  StringSet<> Labels;
  for (const BoxPort &P : M.Black.Ports)
    if (!Rect{{}, {M.Width, M.Height}}.contains(P.At))
      Errors.add(M.Loc, "port " + quote(P.Label) + " of " + M.describe() +
                            " has an 'x' or 'y' outside it");
    else if (!Labels.insert(P.Label).second)
      Errors.add(M.Loc, M.describe() + " has two ports with the 'label' " +
                            quote(P.Label));
}

static void verifyNet(const Design &D, const Net &N, ErrorLog &Errors) {
  std::string What = "connection " + quote(N.Name);
  if (N.Ends.size() < 2)
    Errors.add(N.Loc, What + " has no 'sinks'");
  if (N.Width <= 0 || N.Width >= D.boxes().Clearance)
    Errors.add(N.Loc,
               What + " must be wider than 0 and narrower than the clearance");
  std::set<std::pair<ModuleId, unsigned>> Seen;
  for (const NetEnd &End : N.Ends) {
    const Module &M = D.Modules[End.Box];
    if (M.Black.Ports.empty() ||
        (End.Port && *End.Port >= M.Black.Ports.size()))
      Errors.add(N.Loc,
                 What + " ends at " + M.describe() +
                     ", which has no such 'ports'",
                 {{M.Loc, "it is described here"}});
    else if (End.Port && !Seen.emplace(End.Box, *End.Port).second)
      Errors.add(N.Loc, What + " names port " +
                            quote(M.Black.Ports[*End.Port].Label) + " of " +
                            M.describe() + " twice");
    else if (End.Port ? M.Black.Ports[*End.Port].On != N.On
                      : count_if(M.Black.Ports, [&](const BoxPort &P) {
                          return P.On == N.On;
                        }) < count_if(N.Ends, [&](const NetEnd &E) {
                          return E.Box == End.Box;
                        }))
      Errors.add(N.Loc,
                 What + " needs a port of " + M.describe() +
                     " whose 'layer' is " + keyword(N.On) +
                     (End.Port
                          ? ", and " + quote(M.Black.Ports[*End.Port].Label) +
                                " is not"
                          : " for each of its ends there"));
  }
}

/// Whether the channels lead from the source to the sink through junctions and
/// the net's valves, all of them.
static bool leadsTo(const Design &D, NetId Id, const NetEnd &Sink,
                    ArrayRef<ChannelId> Way) {
  const Net &N = D.boxes().Nets[Id];
  auto Matches = [&](const NetEnd &Wanted, const Endpoint &End) {
    return End.Node == Wanted.Box &&
           End.At.port() == Wanted.Port.value_or(End.At.port()) &&
           End.At.port() < D.Modules[End.Node].Black.Ports.size();
  };
  std::vector<std::pair<Endpoint, Endpoint>> Legs = D.legsOf(Way);
  auto Valves = count_if(D.Modules,
                         [&](const Module &M) { return M.Black.Closes == Id; });
  for (size_t I = 1; I < Legs.size(); ++I) {
    const Endpoint &In = Legs[I - 1].second, &Out = Legs[I].first;
    const Module &M = D.Modules[In.Node];
    bool IsValve = M.Black.Closes == Id &&
                   In.At.port() == M.Black.Ports.size() &&
                   Out.At.port() == In.At.port();
    if (In.Node != Out.Node || !(IsValve || M.isJunction()))
      return false;
    Valves -= IsValve;
  }
  return !Legs.empty() && Valves == 0 &&
         Matches(N.Ends.front(), Legs.front().first) &&
         Matches(Sink, Legs.back().second) &&
         all_of(Way, [&](ChannelId C) { return D.Channels[C].On == N.On; });
}

static void verifyBoxChannels(const Design &D, ErrorLog &Errors) {
  Table<std::vector<Arm>, Module> Free;
  for (const Module &M : D.Modules) {
    Free.emplace_back();
    for (const BoxPin &P : layOutBox(M, D.pitch()).Pins)
      Free.back().push_back(P.Of);
  }
  for (const Channel &C : D.Channels)
    for (const Endpoint &End : {C.From, C.To})
      if (is_contained(Free[End.Node], End.At))
        erase_value(Free[End.Node], End.At);
      else
        Errors.add(C.Loc, D.describe(C) + " ends at a pin that " +
                              D.Modules[End.Node].describe() +
                              " does not have, or that is taken");

  std::set<ChannelId> Used;
  for (NetId Id : D.boxes().Nets.ids()) {
    const Net &N = D.boxes().Nets[Id];
    bool Leads = N.Ways.size() + 1 == N.Ends.size();
    for (auto [Sink, Way] : zip(drop_begin(N.Ends), N.Ways)) {
      Leads = Leads && leadsTo(D, Id, Sink, Way);
      Used.insert(Way.begin(), Way.end());
    }
    if (!Leads)
      Errors.add(N.Loc, "the channels of connection " + quote(N.Name) +
                            " do not lead from its source to each sink");
  }
  for (ChannelId C : D.Channels.ids())
    if (Errors.empty() && !Used.count(C))
      Errors.add(D.Channels[C].Loc,
                 D.describe(D.Channels[C]) + " belongs to no connection");
}

static void verifySupplies(const Design &D, ErrorLog &Errors) {
  if (D.boxes().Supplies.empty())
    return;
  StringMap<bool> IsOnFlowLayer;
  for (const Module &M : D.Modules)
    for (const Figure &F : M.Black.Figures)
      if (F.isPunch())
        IsOnFlowLayer[M.Black.nameOf(F, M.Name)] = F.isOn(Layer::Flow);
  SmallVector<StringRef> Names(IsOnFlowLayer.keys());
  llvm::sort(Names);
  StringSet<> Fed;
  for (const Supply &S : D.boxes().Supplies)
    if (!IsOnFlowLayer.count(S.Port))
      Errors.add(S.Loc, "there is no port " + quote(S.Port) + " to feed" +
                            didYouMean(S.Port, Names));
    else if (!Fed.insert(S.Port).second)
      Errors.add(S.Loc, quote(S.Port) + " is fed twice");
    else if (S.Rate && (S.Pressure || !IsOnFlowLayer[S.Port]))
      Errors.add(
          S.Loc,
          quote(S.Port) +
              " takes a pressure, or else on the flow layer a flow rate");
}

Error mfdc::verifyBoxes(const Design &D) {
  const BoxNetlist &B = D.boxes();
  if (B.Clearance < Micrometre || B.Pitch < B.Clearance || B.Pitch > MaxSide ||
      B.Pitch % Micrometre != 0)
    return errorAt(
        D.Loc,
        "the pitch is whole micrometres, from the clearance up to 300 mm");
  ErrorLog Errors;
  for (const Module &M : D.Modules)
    if (M.Black.isDrawn() && !B.IsCircuit)
      Errors.add(M.Loc, M.describe() +
                            " has figures, so the grid needs 'drawn = yes'");
    else
      verifyBox(M, B.Pitch, Errors);
  for (const Module &M : D.Modules)
    if (M.Black.Closes.isValid() && B.Nets[M.Black.Closes].On != Layer::Flow)
      Errors.add(M.Loc, M.describe() + " is in 'valves' with a connection that "
                                       "is not on the flow layer");
  for (const Net &N : B.Nets)
    verifyNet(D, N, Errors);
  verifySupplies(D, Errors);
  if (!D.Programs.empty() && !B.IsCircuit)
    Errors.add(D.Programs.front().Loc,
               "black boxes show no valves, so they can have no 'program'");
  std::set<ModuleId> Banked;
  for (const Bank &Each : B.Banks) {
    if (Each.Members.empty() || Each.Pitch < 0 || Each.Pitch > MaxSide)
      Errors.add(Each.Loc,
                 "a bank needs members, and a pitch of at most 300 mm");
    for (ModuleId M : Each.Members)
      if (!Banked.insert(M).second)
        Errors.add(Each.Loc, D.Modules[M].describe() + " is in a bank already");
  }
  if (Errors.empty() && !D.Channels.empty())
    verifyBoxChannels(D, Errors);
  return Errors.take();
}
