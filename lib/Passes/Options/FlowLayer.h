//===- FlowLayer.h - Options of the flow layer's passes ---------*- C++ -*-===//

#ifndef MFDC_PASSES_OPTIONS_FLOWLAYER_H
#define MFDC_PASSES_OPTIONS_FLOWLAYER_H

#include "Passes/Choices.h"
#include "Passes/Options/Table.h"

namespace mfdc {

struct MeetConstraintsOptions {
  bool AsksForWafer = false, AsksForPlane = false;
  void describe(OptionTable &T) {
    T.flag("wafer", AsksForWafer,
           "1 asks instead that the layout fits on a 100 mm wafer");
    T.flag("planar", AsksForPlane,
           "1 asks instead that no flow channels cross");
  }
};
extern const PassWith<MeetConstraintsOptions> MeetConstraintsPass;

struct RefineOptions {
  int64_t Gain = 3;
  bool HasRows = false;
  void describe(OptionTable &T) {
    T.number("gain", Gain, 1, 1000,
             "the least gain for another round, in thousandths");
    T.flag("rows", HasRows,
           "whether the ports stand in rows, which stay straight");
  }
};
extern const PassWith<RefineOptions> RefinePass;

struct FoldOptions {
  int64_t Gap = 0;
  void describe(OptionTable &T) {
    T.number("gap", Gap, 0, 1000,
             "the least mean room between sections, in tracks, for punches "
             "that are still to come");
  }
};
extern const PassWith<FoldOptions> FoldPass;

struct AdjustPlacementOptions {
  Adjustment Strategy = Adjustment::SequencePair;
  void describe(OptionTable &T) {
    T.choice("strategy", Strategy, {"sequence-pair", "bb1", "bb2", "lanes"},
             "sequence-pair, bb1, bb2 or lanes; bb1 and bb2 keep routes");
  }
};
extern const PassWith<AdjustPlacementOptions> AdjustPlacementPass;

struct ConstructLadderOptions {
  int64_t Gap = 0;
  void describe(OptionTable &T) {
    T.number(
        "gap", Gap, 0, 1000,
        "tracks between channels; 0 leaves room for every control channel");
  }
};
extern const PassWith<ConstructLadderOptions> ConstructLadderPass;

struct ConstructTiersOptions {
  int64_t Devices = 8, Gap = 4;
  bool HasRows = false;
  void describe(OptionTable &T) {
    T.number("devices", Devices, 1, 1000,
             "a tier with so many devices takes no further chamber");
    T.number("gap", Gap, 3, 1000, "the tracks from a switch to its devices");
    T.flag("rows", HasRows,
           "whether all inlets stand in the first tier, and all outlets in the "
           "last");
  }
};
extern const PassWith<ConstructTiersOptions> ConstructTiersPass;

enum class PlanarMethod { Clusters, Facing, Annealing };
struct LayOutPlanarOptions {
  PlanarMethod Method = PlanarMethod::Clusters;
  int64_t Gap = 1;
  void describe(OptionTable &T) {
    T.choice(
        "method", Method, {"clusters", "facing", "annealing"},
        "pack clusters of modules, set modules pin to pin, or anneal them");
    T.number("gap", Gap, 0, 100,
             "tracks for control channels around each module");
  }
};
extern const PassWith<LayOutPlanarOptions> LayOutPlanarPass;

struct LineUpPortsOptions {
  bool KeepsWindow = true;
  void describe(OptionTable &T) {
    T.flag("window", KeepsWindow,
           "whether the columns keep 2 mm from all sites");
  }
};
extern const PassWith<LineUpPortsOptions> LineUpPortsPass;

struct PlaceDirectedOptions {
  int64_t Gap = 4;
  bool InputsFirst = true;
  void describe(OptionTable &T) {
    T.number("gap", Gap, 0, 1000,
             "the spacing between lanes and within them, in tracks");
    T.flag("inputs", InputsFirst, "whether all inputs stand in the first lane");
  }
};
extern const PassWith<PlaceDirectedOptions> PlaceDirectedPass;

struct TileArraysOptions {
  int64_t Longest = 60, Gap = 3, Corridor = 6;
  void describe(OptionTable &T) {
    T.number("longest", Longest, 1, 2000,
             "the longest bank that is not folded into rows, in millimetres");
    T.number("gap", Gap, 3, 1000, "the spacing between modules, in tracks");
    T.number("corridor", Corridor, 6, 1000,
             "from a manifold to its lanes, in tracks; the control channels of "
             "its valves run there");
  }
};
extern const PassWith<TileArraysOptions> TileArraysPass;

struct PlaceLanesOptions : TileArraysOptions {
  int64_t Moves = 1000;
  void describe(OptionTable &T) {
    TileArraysOptions::describe(T);
    T.number("moves", Moves, 1, 10000000, "as for place-sequence-pair");
  }
};
extern const PassWith<PlaceLanesOptions> PlaceLanesPass;

struct PlaceMilpOptions {
  int64_t Nodes = 200, Window = 2;
  bool PlansBundles = true;
  int64_t Gap = 2;
  void describe(OptionTable &T) {
    T.number("nodes", Nodes, 0, 100000000,
             "the most nodes of branching in each program");
    T.number("window", Window, 1, 100000,
             "the blocks that may change sides in each");
    T.flag("bundles", PlansBundles,
           "whether to plan for control lines that modules share");
    T.number("gap", Gap, 2, 1000,
             "the least spacing between modules, in tracks");
  }
};
extern const PassWith<PlaceMilpOptions> PlaceMilpPass;

struct PlaceQuadraticOptions {
  int64_t Gap = 4;
  void describe(OptionTable &T) {
    T.number("gap", Gap, 0, 1000, "the spacing between modules, in tracks");
  }
};
extern const PassWith<PlaceQuadraticOptions> PlaceQuadraticPass;

enum class AnnealingMethod { Own, Paper };
enum class PortPlacement { Packed, Rows, Sorted };
struct PlaceSequencePairOptions {
  int64_t Moves = 2000, MinGap = 2, MaxGap = 5, Inset = 10, Margin = 0,
          LengthWeight = 20, CrossingWeight = 800, LeftwardWeight = 0;
  AnnealingMethod Method = AnnealingMethod::Own;
  PortPlacement Ports = PortPlacement::Packed;
  int64_t UnevenWeight = 0;
  void describe(OptionTable &T) {
    T.number("moves", Moves, 1, 10000000,
             "moves for each end of a channel; fewer in large designs");
    T.number(
        "min-gap", MinGap, 0, 1000,
        "the least spacing between modules, in tracks; 2 except for boxes");
    T.number("max-gap", MaxGap, 0, 1000,
             "the most spacing that annealing may add");
    T.number("inset", Inset, 0, 1000,
             "under constraints, the tracks left for punches at the left and "
             "bottom");
    T.number("margin", Margin, 0, 1000,
             "under constraints, further tracks on all sides, inside the ports "
             "on edges");
    T.number("length-weight", LengthWeight, 0, 1000000,
             "a track of channel, against a square track of area");
    T.number("crossing-weight", CrossingWeight, 0, 1000000,
             "an estimated crossing, likewise");
    T.number("leftward-weight", LeftwardWeight, 0, 1000000,
             "a track that a channel runs to the left, likewise");
    T.number("uneven-weight", UnevenWeight, 0, 1000000,
             "a track by which the ways through two lanes differ, likewise");
    T.choice(
        "method", Method, {"own", "paper"},
        "own, or paper for the Co-design paper's moves and schedule alone");
    T.choice("ports", Ports, {"packed", "rows", "sorted"},
             "packed among the modules; in rows to their left and right; or "
             "sorted, with all inlets on the left");
  }
};
extern const PassWith<PlaceSequencePairOptions> PlaceSequencePairPass;

struct ConstructBusOptions {
  int64_t Aspect = 0;
  void describe(OptionTable &T) {
    T.number("aspect", Aspect, 0, 100,
             "folds the channel into rows, for a chip about so many times as "
             "wide as high; 0 is one row");
  }
};
extern const PassWith<ConstructBusOptions> ConstructBusPass;

struct RouteFlowOptions {
  int64_t Rounds = 24;
  bool MayCross = true;
  void describe(OptionTable &T) {
    T.number("rounds", Rounds, 1, 10000, "the most rounds of negotiation");
    T.flag("crossings", MayCross, "whether channels may cross");
  }
};
extern const PassWith<RouteFlowOptions> RouteFlowPass;

struct RouteTasksOptions {
  int64_t Effort = 24000;
  bool ExpectsSharing = false, KeepsTimes = false;
  void describe(OptionTable &T) {
    T.number("effort", Effort, 0, 100000000,
             "searches to spend on improving the first routing");
    T.flag("shared", ExpectsSharing,
           "whether to count the valves and inlets that sharing will leave");
    T.flag("keep-times", KeepsTimes,
           "whether to give up rather than delay an operation");
  }
};
extern const PassWith<RouteTasksOptions> RouteTasksPass;

} // namespace mfdc

#endif // MFDC_PASSES_OPTIONS_FLOWLAYER_H
