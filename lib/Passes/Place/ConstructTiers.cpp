//===- ConstructTiers.cpp - Any netlist with no crossing ------------------===//
//
//         +--[ mixer ]--+--[ mixer ]--+
//   in ---+             |             +--- out
//         +--<chamber>--+--<chamber>--+
//         +-------------+
//             bypass
//
// Tiers stand side by side, and one upright switch joins each to the next. A
// path takes one rung of each tier, so it meets no switch twice, whatever the
// netlist.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/PartSet.h"
#include "Passes/Passes.h"
#include "Passes/Place/Tiers.h"

using namespace llvm;
using namespace mfdc;

/// The control channel from a device's way in to its way out runs beside it.
constexpr Length TracksBetween = 2;

namespace {
/// A channel from its start as far as the next switch.
struct Inflow {
  Endpoint From;
  Polyline Route;
};

/// What stands in one row of a tier.
struct Rung {
  /// Invalid for a bypass.
  ModuleId Member;
  /// The height of its channels.
  Length Y;
};

class TierBuilder {
public:
  TierBuilder(Design &D, Length Gap)
      : D(D), Local(D, PartSet::Space::Local), Gap(Gap * Pitch) {}
  void add(const Tier &T, bool IsCentred);

private:
  Rect roomOf(ModuleId Member) const;
  std::vector<Rung> stack(const Tier &T, bool IsCentred) const;
  std::vector<Inflow> joinAt(Length X, ArrayRef<Rung> Fed);
  void addChannel(Inflow In, Endpoint To, Point End);

  Design &D;
  const PartSet Local;
  const Length Pitch = D.pitch(), Gap;
  NameGenerator SwitchNames{D, "s"}, ChannelNames{D, "ch"};
  /// The right edge of the last tier, and the channels that leave it.
  Length Edge = 0;
  std::vector<Inflow> Arriving;
};
} // namespace

Rect TierBuilder::roomOf(ModuleId Member) const {
  if (!Member.isValid())
    return Rect::around(Point(), (MinRowTracks / 2) * Pitch);
  Rect Room = Local[Member].Footprint;
  if (D.Modules[Member].isPort())
    Room.include(Rect::around(
        Point(), divideUp(D.Deck.punchTracks() - TracksBetween, 2) * Pitch));
  return Room;
}

std::vector<Rung> TierBuilder::stack(const Tier &T, bool IsCentred) const {
  std::vector<ModuleId> Members = T.Members;
  if (T.HasBypass)
    Members.insert(
        find_if(Members, [&](ModuleId M) { return D.Modules[M].isPort(); }),
        ModuleId());
  std::vector<Rung> Rungs;
  Length Top = 0;
  for (ModuleId Member : Members) {
    Rungs.push_back({Member, Top - roomOf(Member).High.Y});
    Top -= roomOf(Member).height() + TracksBetween * Pitch;
  }
  const Length Rise =
      IsCentred ? -(Rungs.front().Y + Rungs.back().Y) / Pitch / 2 * Pitch : 0;
  for (Rung &Each : Rungs)
    Each.Y += Rise;
  return Rungs;
}

void TierBuilder::addChannel(Inflow In, Endpoint To, Point End) {
  In.Route.push_back(End);
  const ModuleId Named = D.Modules[To.Node].isSwitch() ? In.From.Node : To.Node;
  D.Channels.add({ChannelNames.next(), In.From, To, simplify(In.Route),
                  D.Modules[Named].Loc});
}

/// Ends the arriving channels on an upright switch, and starts one for each of
/// Fed. A single channel goes on with no switch.
std::vector<Inflow> TierBuilder::joinAt(Length X, ArrayRef<Rung> Fed) {
  std::vector<Inflow> Ins = std::exchange(Arriving, {}), Outs;
  if (Ins.size() == 1 && Fed.size() == 1) {
    Polyline &Route = Ins.front().Route;
    Route.insert(Route.end(), {{X, Route.back().Y}, {X, Fed.front().Y}});
    return Ins;
  }
  if (Ins.empty())
    return Outs;
  const Length Foot = std::min(Ins.back().Route.back().Y, Fed.back().Y);
  Module Made;
  Made.Name = SwitchNames.next();
  Made.Kind = ModuleKind::Switch;
  Made.Place = Transform{{X, Foot}};
  const ModuleId Switch = D.Modules.add(std::move(Made));
  auto ArmAt = [&](Side Towards, Length Y) {
    return Endpoint{Switch,
                    {Towards, static_cast<unsigned>((Y - Foot) / Pitch)}};
  };
  for (const Inflow &In : Ins) {
    const Length Y = In.Route.back().Y;
    addChannel(In, ArmAt(Side::Left, Y), {X, Y});
  }
  for (const Rung &Each : Fed)
    Outs.push_back({ArmAt(Side::Right, Each.Y), {{X, Each.Y}}});
  return Outs;
}

void TierBuilder::add(const Tier &T, bool IsCentred) {
  const std::vector<Rung> Rungs = stack(T, IsCentred);
  std::vector<Rung> Fed;
  Length Width = 0;
  for (const Rung &Each : Rungs) {
    Width = std::max(Width, roomOf(Each.Member).width());
    if (!Each.Member.isValid() || !D.Modules[Each.Member].isSource())
      Fed.push_back(Each);
  }
  // The control channels of the inner rungs pass the outer ones on their way
  // out, half of them on each side.
  const Length Aisle = Gap + static_cast<Length>(Rungs.size() / 2) * Pitch;
  const std::vector<Inflow> Ins = joinAt(Edge, Fed);
  const Length Left = Edge + Aisle;
  Edge = Left + Width + Aisle;

  const Inflow *In = Ins.data();
  for (const auto &[Member, Y] : Rungs) {
    if (!Member.isValid()) {
      Arriving.push_back(*In++);
      continue;
    }
    const Rect Room = roomOf(Member);
    const Point Origin{
        Left + (Width - Room.width()) / Pitch / 2 * Pitch - Room.Low.X, Y};
    D.Modules[Member].Place = Transform{Origin};
    if (!D.Modules[Member].isSource())
      addChannel(*In++, {Member, {}}, Origin + Local[Member].In.At);
    if (D.Modules[Member].Kind != ModuleKind::Outlet)
      Arriving.push_back({{Member, {}}, {Origin + Local[Member].Out.At}});
  }
}

static Error constructTiers(Design &D, const ConstructTiersOptions &Options,
                            PassContext &Context) {
  if (!D.Channels.empty())
    return stuckAt(D.Loc, "pass 'construct-tiers' makes its own switches, but "
                          "this chip has channels already");
  const std::vector<Tier> Tiers =
      findTiers(D, Options.Devices, Options.HasRows);
  if (Tiers.empty())
    return stuckAt(D.Loc, "a path leads from one 'parallel' lane to another, "
                          "so they cannot stand in one tier");
  // Mixers hang from one line, so that shared control channels run along it.
  const bool IsCentred =
      none_of(D.Modules, [](const Module &M) { return M.isMixer(); });
  TierBuilder Builder(D, Options.Gap);
  for (const Tier &T : Tiers)
    Builder.add(T, IsCentred);
  D.PlacedBy = PlacerKind::Tiers;
  Context.count("tiers", Tiers.size());
  return Error::success();
}

const PassWith<ConstructTiersOptions> mfdc::ConstructTiersPass = {
    "construct-tiers",
    "makes the switches of a netlist, and places and routes it with no "
    "crossing, as tiers of modules with one switch between each two",
    Stage::Netlist, withOptions<constructTiers>, PassInfo::ForChips};
