//===- LayOutPlanar.cpp - The lay-out-planar pass -------------------------===//
//
// A planarized netlist is a netlist of boxes, and the passes for those keep a
// layer free of crossings however dense it is. Each module stands in a box with
// room for its control channels.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/PartSet.h"
#include "Passes/PassList.h"
#include "Passes/PassManager.h"

using namespace llvm;
using namespace mfdc;

/// The grid of the boxes is so coarse that a control channel fits between any
/// two flow channels.
constexpr Length TracksInStride = 2;

namespace {
/// A module, as the box that stands for it.
struct StandIn {
  /// In the module's own coordinates.
  Rect Frame;
  /// A device's way in and its way out, or all arms that a switch could have.
  std::vector<Pin> Pins;
  std::vector<Arm> Arms;
};
} // namespace

static StandIn standInFor(const Design &D, ModuleId Id, const Part &Own,
                          Length Degree, const LayOutPlanarOptions &Options) {
  const Module &M = D.Modules[Id];
  const Length Track = D.pitch(), Stride = TracksInStride * Track;
  StandIn S{Own.Footprint, {}, {}};
  if (M.isSwitch()) {
    S.Arms = {{Side::Bottom, 0}, {Side::Top, 0}};
    for (unsigned Row = 0; S.Arms.size() < std::max<size_t>(Degree, 4);
         Row += MinRowTracks)
      S.Arms.insert(S.Arms.end(), {{Side::Left, Row}, {Side::Right, Row}});
    const SwitchShape Shape(S.Arms, Track);
    S.Frame = Shape.footprint();
    for (Arm A : S.Arms)
      S.Pins.push_back(Shape.pin(A));
  } else if (M.isDevice()) {
    S.Pins = {Own.In, Own.Out};
  } else {
    S.Frame = Rect::around(Point(),
                           (D.Deck.punchTracks() - TracksInStride) * Track / 2);
    S.Pins = {{{}, {(D.Deck.padTracks() + 1) * Track, 0}, {1, 0}}};
  }
  for (const Pin &P : S.Pins)
    S.Frame.include(P.Door - P.Outward * Track);
  if (!M.isPort())
    S.Frame = S.Frame.grown(Options.Gap * Track);
  auto Up = [&](Point P) {
    return Point{divideUp(P.X, Stride), divideUp(P.Y, Stride)} * Stride;
  };
  S.Frame = {Point() - Up(Point() - S.Frame.Low), Up(S.Frame.High)};
  return S;
}

static Module boxFor(const Module &M, const StandIn &S) {
  Module Box;
  Box.Name = M.Name;
  Box.Kind = ModuleKind::Box;
  Box.Loc = M.Loc;
  Box.Width = S.Frame.width();
  Box.Height = S.Frame.height();
  for (const Pin &P : S.Pins) {
    const Side Towards = P.Outward.X != 0
                             ? (P.Outward.X < 0 ? Side::Left : Side::Right)
                             : (P.Outward.Y < 0 ? Side::Bottom : Side::Top);
    Box.Black.Ports.push_back(
        {std::to_string(Box.Black.Ports.size()),
         S.Frame.clamp(P.At + P.Outward * (Box.Width + Box.Height)) -
             S.Frame.Low,
         Layer::Flow, Towards});
  }
  return Box;
}

/// Each channel is a net, which may take any arm of a switch.
static Design boxesFor(const Design &D,
                       const Table<StandIn, Module> &StandIns) {
  Design Boxes;
  Boxes.Loc = D.Loc;
  Boxes.Deck = D.Deck;
  BoxNetlist &B = Boxes.Boxes.emplace();
  B.Pitch = B.Clearance = TracksInStride * D.pitch();
  for (auto [M, S] : zip(D.Modules, StandIns))
    Boxes.Modules.add(boxFor(M, S));
  auto EndAt = [&](ModuleId M, bool IsOut) {
    return NetEnd{
        M, D.Modules[M].isSwitch()
               ? std::nullopt
               : std::optional<unsigned>(IsOut && D.Modules[M].isDevice())};
  };
  for (const Channel &C : D.Channels)
    B.Nets.add({C.Name,
                "",
                Layer::Flow,
                D.Deck.FlowWidth,
                {EndAt(C.From.Node, true), EndAt(C.To.Node, false)},
                {},
                C.Loc});
  return Boxes;
}

static void adopt(const Design &Boxes, const Table<StandIn, Module> &StandIns,
                  Design &D) {
  const PartSet Placed(Boxes);
  D.clearRoutes();
  for (ModuleId M : D.Modules.ids()) {
    const Transform Frame = frameOf(Boxes.Modules[M], Placed[M]);
    D.Modules[M].Place =
        Transform{Frame(Point() - StandIns[M].Frame.Low),
                  D.Modules[M].isPort() ? 0 : Frame.QuarterTurns};
  }
  for (auto [C, Routed] : zip(D.Channels, Boxes.Channels))
    for (Endpoint Channel::*End : {&Channel::From, &Channel::To})
      if (D.Modules[(C.*End).Node].isSwitch())
        (C.*End).At = StandIns[(C.*End).Node].Arms[(Routed.*End).At.port()];
  const PartSet Parts(D);
  for (ChannelId C : D.Channels.ids()) {
    Polyline Route{Parts.startPins(C).front().At};
    append_range(Route, Boxes.Channels[C].Route);
    Route.push_back(Parts.endPins(C).front().At);
    D.Channels[C].Route = simplify(Route);
  }
  D.PlacedBy = Boxes.PlacedBy;
}

static PassList placerFor(PlanarMethod Method) {
  if (Method != PlanarMethod::Annealing)
    return Method == PlanarMethod::Facing
               ? PlaceFacingPass
               : PassList(PlaceClustersPass({/*Gap=*/1, /*Moves=*/100}));
  PlaceSequencePairOptions Options;
  Options.Moves = 600;
  Options.MinGap = 1;
  Options.LengthWeight = 20;
  Options.CrossingWeight = 2500;
  return PlaceSequencePairPass(Options);
}

static Error layOutPlanar(Design &D, const LayOutPlanarOptions &Options,
                          PassContext &Context) {
  if (!D.banks().empty())
    return stuckAt(
        D.Loc,
        "'parallel' lanes must line up, so they cannot be laid out one by one");
  const PartSet Local(D, PartSet::Space::Local);
  Table<Length, Module> Degrees(D.Modules.size());
  for (const Channel &C : D.Channels)
    for (ModuleId End : {C.From.Node, C.To.Node})
      ++Degrees[End];
  Table<StandIn, Module> StandIns;
  for (ModuleId M : D.Modules.ids())
    StandIns.add(standInFor(D, M, Local[M], Degrees[M], Options));
  Design Boxes = boxesFor(D, StandIns);
  AnalysisManager Analyses(Boxes);
  const bool IsClustered = Options.Method == PlanarMethod::Clusters;
  PassList Passes{ExpandNetsPass, EmbedPass, placerFor(Options.Method),
                  firstOf({RoutePlanarPass({/*Compacts=*/true,
                                            IsClustered ? RoutingOrder::Branches
                                                        : RoutingOrder::Short}),
                           RoutePlanarPass({/*Compacts=*/false})}),
                  TightenPass({/*Rounds=*/4, /*Tangles=*/2})};
  if (Error E = runPipeline(std::move(Passes).tree(), Boxes, Analyses,
                            {Context.Seed}))
    return handleErrors(
        std::move(E),
        [](std::unique_ptr<InternalError> Fault) {
          return Error(std::move(Fault));
        },
        [&](const InputError &) {
          return stuckAt(D.Loc, "no layout without a crossing was found");
        });
  adopt(Boxes, StandIns, D);
  return Error::success();
}

const PassWith<LayOutPlanarOptions> mfdc::LayOutPlanarPass = {
    "lay-out-planar",
    "places and routes the flow layer with no crossing, by the passes for "
    "black boxes",
    Stage::Planarized, withOptions<layOutPlanar>,
    PassInfo::Seeded | PassInfo::ForChips};
