//===- ManifoldBuilder.cpp - The channels beside the rings ----------------===//

#include "Passes/Metering/ManifoldBuilder.h"
#include "Analysis/PortRows.h"
#include "IR/Library/Cells.h"
#include "Passes/Control/CodeLines.h"
#include <array>

using namespace llvm;
using namespace mfdc;

/// In tracks: from a mouth to the first row of a switch, and from its last row
/// to the valve of the end arm.
constexpr Length FirstRow = 4, EndValve = ValveLead + 1;

void mfdc::addDriveAndWaste(Design &D) {
  for (ModuleKind Kind : {ModuleKind::Drive, ModuleKind::Waste}) {
    Module Port;
    Port.Name = NameGenerator(D, keyword(Kind)).next();
    Port.Kind = Kind;
    Port.Loc = D.Loc;
    D.Modules.add(std::move(Port));
  }
}

ModuleId ManifoldBuilder::addSwitch(std::string Name, Transform Place) {
  Module Switch;
  Switch.Name = std::move(Name);
  Switch.Kind = ModuleKind::Switch;
  Switch.Place = Place;
  Switch.Loc = D.Loc;
  return D.Modules.add(std::move(Switch));
}

ChannelId ManifoldBuilder::connect(Endpoint Inner, Endpoint Outer,
                                   Polyline Route) {
  // A channel leads with the flow.
  if (IsUpstream) {
    std::swap(Inner, Outer);
    std::reverse(Route.begin(), Route.end());
  }
  return D.Channels.add(
      {ChannelNames.next(), Inner, Outer, std::move(Route), D.Loc});
}

ValveRef ManifoldBuilder::addValve(ChannelId On, Point At, SMLoc Loc) {
  D.Valves.push_back({ValveNames.next(), On, At, Loc});
  return {{}, D.Valves.back().Name};
}

ChannelId ManifoldBuilder::addPort(ModuleId Port, Endpoint Inner,
                                   Polyline Route) {
  D.Modules[Port].Place = Transform{Route.back()};
  return connect(Inner, {Port, {}}, std::move(Route));
}

void ManifoldBuilder::addManifold(const Mouth &From,
                                  ArrayRef<ModuleId> Branches, ModuleId Last) {
  auto At = [&](Length Out, Length Aside = 0) {
    return From.At + offset(Out, Aside);
  };
  // From the valve of the end arm to the ports' centres.
  const Length ToPorts = ValveLead + 1 + D.Deck.padTracks();
  if (Branches.empty() && !IsUpstream) {
    const Length Clear =
        Style.ClearsWindow && D.Modules[From.Of.Node].isMixer()
            ? divideUp(SiteClearance + D.Deck.FlowWidth, Pitch) - ValveLead
            : 0;
    addPort(Last, From.Of, {At(0), At(std::max(ToPorts + 1, Clear))});
    return;
  }

  const Length Start =
      FirstRow + (D.Modules[From.Of.Node].isSwitch() ? ValveLead : 0);
  const ModuleId Id = addSwitch(
      NameGenerator(D, IsUpstream ? "inlets" : "outlets").nextOrPlain(),
      {At(Start), Turns});
  connect(From.Of, {Id, {Side::Bottom}}, {At(0), At(Start)});
  const auto Count = static_cast<Length>(Branches.size());
  // The stub behind a code seeps, which harms the most diluted input most.
  Length Uncoded = 0;
  while (Uncoded < Count &&
         Uncoded + 1 + codeLinesFor(Count - Uncoded) <= Style.MostLines)
    ++Uncoded;
  const Length LastRow =
                   Start + std::max<Length>(0, Count - 1) / 2 * MinRowTracks,
               Lines = codeLinesFor(Count + 1 - Uncoded);
  // An outlet's open arm would catch some of all that flows past it.
  const bool IsCoded = Style.IsCoded && IsUpstream && Lines <= Count - Uncoded;
  const Length Column =
      LastRow + EndValve + ToPorts + (IsCoded ? Lines - 1 : 0);
  std::vector<std::vector<CodeSeat>> Seats;
  auto Shut = [&](ChannelId Arm, Point ByItself, Length Aside, ModuleId Port) {
    if (IsCoded && !is_contained(Branches.take_front(Uncoded), Port))
      Seats.push_back({{Arm, At(LastRow + EndValve, Aside)}});
    else
      addValve(Arm, ByItself, D.Modules[Port].Loc);
  };
  for (Length I = 0; I != Count; ++I) {
    // The arms take turns between the two sides, and the nearest reach
    // furthest, so that none cross.
    const Length Sign = I % 2 == 0 ? 1 : -1, Row = I / 2 * MinRowTracks,
                 Out = Start + Row,
                 Aside =
                     Sign * ((Count - 1 - I) / 2 + 1) * D.Deck.punchTracks();
    const Arm Own{Sign > 0 ? Side::Right : Side::Left,
                  static_cast<unsigned>(Row)};
    Shut(addPort(Branches[I], {Id, Own},
                 {At(Out), At(Out, Aside), At(Column, Aside)}),
         At(Out, Sign), Aside, Branches[I]);
  }
  Shut(addPort(Last, {Id, {Side::Top}}, {At(LastRow), At(Column)}),
       At(LastRow + EndValve), 0, Last);
  if (IsCoded)
    addCodeLines(D, Seats, offset(1));
}

void ManifoldBuilder::shareLine(std::vector<ValveRef> Valves,
                                ArrayRef<Point> Seats, Point Offset) {
  ControlNet Net{NameGenerator(D, "c").next(), std::move(Valves), {}, {}, {}};
  Net.Wires = {
      lineAcrossLanes({Seats.front() + Offset, Seats.back() + Offset}, D.Deck)};
  for (Point Seat : Offset == Point() ? None : Seats)
    Net.Wires.push_back({Seat + Offset, Seat});
  D.Controls.add(std::move(Net));
}

Mouth ManifoldBuilder::addTree(ArrayRef<Mouth> Leaves, Length Clear,
                               std::vector<ChannelId> &Leads) {
  if (Leaves.size() == 1)
    return Leaves.front();
  const size_t Half = Leaves.size() / 2;
  const Mouth Halves[] = {addTree(Leaves.take_front(Half), Clear, Leads),
                          addTree(Leaves.drop_front(Half), Clear, Leads)};
  const Length Level = Log2_64_Ceil(Leaves.size()) - 1;
  const Point Fork{(Leaves.front().At + offset(Clear + Level * FirstRow)).X,
                   (Halves[0].At.Y + Halves[1].At.Y) / (2 * Pitch) * Pitch};
  const ModuleId Id = addSwitch(NameGenerator(D, "fork").next(), {Fork});
  for (auto [Inner, End] : zip(Halves, std::array{Side::Bottom, Side::Top})) {
    const ChannelId Lead =
        connect(Inner.Of, {Id, {End}}, {Inner.At, {Fork.X, Inner.At.Y}, Fork});
    if (Inner.At.X == Leaves.front().At.X)
      Leads.push_back(Lead);
  }
  return {{Id, {IsUpstream ? Side::Left : Side::Right}}, Fork};
}

Mouth ManifoldBuilder::addLanes(ArrayRef<Mouth> Lanes,
                                ArrayRef<std::vector<ModuleId>> Ports) {
  std::vector<ChannelId> Leads;
  if (Ports.front().empty())
    return addTree(Lanes, FirstRow, Leads);

  // A port stands beside its lane, as far from the ring as from the next port.
  // Its valve's line, and the line of the gate to the tree, pass its pad.
  const Length Apart = D.Deck.punchTracks(), PastPad = D.Deck.padTracks() + 1,
               Up = IsUpstream ? 1 : -1;
  const auto Count = static_cast<Length>(Ports.front().size());
  std::vector<Mouth> Ends;
  for (const auto &Lane : enumerate(Lanes)) {
    const Point Origin = Lane.value().At + offset(Apart - 1);
    const std::string Stem = IsUpstream ? "lane_inlets" : "lane_outlets";
    const ModuleId Id =
        addSwitch(NameGenerator(D, Stem).next(), {Origin, Turns});
    connect(Lane.value().Of, {Id, {Side::Bottom}}, {Lane.value().At, Origin});
    Ends.push_back({{Id, {Side::Top}}, Origin + offset((Count - 1) * Apart)});
  }
  for (Length I = 0; I != Count; ++I) {
    std::vector<ValveRef> Valves;
    Polyline Seats;
    for (auto [End, Own] : zip(Ends, Ports)) {
      const Point Row = End.At + offset((I + 1 - Count) * Apart);
      const Arm Way{IsUpstream ? Side::Right : Side::Left,
                    static_cast<unsigned>(I * Apart)};
      Seats.push_back(Row + offset(0, Up));
      Valves.push_back(
          addValve(addPort(Own[I], {End.Of.Node, Way},
                           {Row, Row + offset(0, Up * (PastPad + ValveLead))}),
                   Seats.back(), D.Modules[Own[I]].Loc));
    }
    shareLine(std::move(Valves), Seats, offset(-PastPad));
  }

  const Mouth Root = addTree(Ends, PastPad + FirstRow, Leads);
  auto RowOf = [&](ChannelId C) {
    return (IsUpstream ? D.Channels[C].Route.back()
                       : D.Channels[C].Route.front())
        .Y;
  };
  llvm::sort(Leads,
             [&](ChannelId X, ChannelId Y) { return RowOf(X) < RowOf(Y); });
  std::vector<ValveRef> Gates;
  Polyline Seats;
  for (auto [End, Lead] : zip(Ends, Leads))
    Gates.push_back(
        addValve(Lead, Seats.emplace_back(End.At + offset(PastPad)), D.Loc));
  shareLine(std::move(Gates), Seats, {});
  return Root;
}
