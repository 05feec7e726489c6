//===- AddressWells.cpp - The address-wells pass --------------------------===//
//
// The wells stand in columns, between deep spines that supply and drain them.
// The lines of a code wind down one side of each column and up the other, so
// that a well is shut off from both spines unless its own word is vented. A row
// of bypasses has a word too, and lets the spines be rinsed.
//
//    inlets -x-+------------------+---------
//              |  |||  |  |  ||+--|--++  ...   to the punches
//              +--xx|--x[]x--|xx--+--xx|-
//              +--x|x--x[]x--x|x--+--x|x-
//              +--|xx--------|||--+--|||-      bypass
//                 ++----------++  |
//                                 +---------   outlets
//
//===----------------------------------------------------------------------===//

#include "Analysis/ControlTracks.h"
#include "IR/Library/PartSet.h"
#include "IR/Library/PunchFan.h"
#include "Passes/Address/WellArray.h"
#include "Passes/Control/CodeLines.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// The tracks between a device in series and its neighbours, for its lines.
constexpr Length DeviceGap = 6;

namespace {
/// All positions are in tracks. The first spine stands on the origin, and the
/// bypasses run along y = 0.
class ArrayBuilder {
public:
  ArrayBuilder(Design &D, const WellArray &Array, const ArrayShape &Shape)
      : D(D), Array(Array), Shape(Shape), Local(D, PartSet::Space::Local),
        Lines(Shape.CodeLines), Top(Shape.Rows * Shape.Pitch.Y),
        Right(Shape.Columns * Shape.Pitch.X), SupplyY(Top + Lines + 3),
        DrainY(
            std::min(-Lines - 3, Top - reachOf(Array.After) - 2 * DeviceGap)) {}
  void build();

private:
  /// A channel's end, and where it lies.
  struct End {
    Endpoint Of;
    Point At;
  };
  Point onDie(Point P) const { return P * D.pitch(); }
  Length reachOf(ArrayRef<ModuleId> Series) const;
  /// Where the bodies of a column start.
  Length bodyOf(Length Column) const {
    return Column * Shape.Pitch.X + (Shape.Pitch.X - Shape.Span) / 2;
  }
  /// Where a line of the code crosses a column, left or right of its wells.
  Length codeAt(Length Column, Length Line, bool IsRight) const {
    const Length Away = 2 + Lines - Line;
    return bodyOf(Column) + (IsRight ? Shape.Span + Away : -Away);
  }
  End onSpine(Length Spine, Side Towards, Length Y) const {
    return {{Spines[Spine], {Towards, static_cast<unsigned>(Y)}},
            {Spine * Shape.Pitch.X, Y}};
  }
  ModuleId addSwitch(Point At, unsigned QuarterTurns, bool IsDeep);
  ChannelId join(const End &From, const End &To, bool IsDeep);
  void wire(size_t Net, Polyline Line);
  void addWells();
  void windCode(size_t First);
  void addDoors();
  std::pair<End, End> addHeaders();
  End addSeries(ArrayRef<ModuleId> Series, End From, Length Towards);
  std::vector<End> addManifold(ArrayRef<ModuleId> Ports, const End &From,
                               Length Towards);
  Length addPorts(ArrayRef<ModuleId> Ports, ArrayRef<End> Arms, Length Towards,
                  Length Level);
  void addBypassConnections();

  Design &D;
  const WellArray &Array;
  const ArrayShape &Shape;
  const PartSet Local;
  const Length Lines, Top, Right, SupplyY, DrainY;
  NameGenerator SwitchNames{D, "s"}, ChannelNames{D, "ch"};
  std::vector<ModuleId> Spines;
  std::vector<FanLead> Leads;
};
} // namespace

/// How far devices reach from their axis, with room for their lines.
Length ArrayBuilder::reachOf(ArrayRef<ModuleId> Series) const {
  Length Reach = 0;
  for (ModuleId M : Series)
    Reach =
        std::max({Reach, Local[M].Footprint.High.Y, -Local[M].Footprint.Low.Y});
  return Reach / D.pitch() + (Series.empty() ? 0 : DeviceGap);
}

ModuleId ArrayBuilder::addSwitch(Point At, unsigned QuarterTurns, bool IsDeep) {
  Module M;
  M.Name = SwitchNames.next();
  M.Kind = ModuleKind::Switch;
  M.Place = Transform{onDie(At), QuarterTurns};
  M.IsDeep = IsDeep && D.Deck.allowsDeepChannels();
  return D.Modules.add(std::move(M));
}

ChannelId ArrayBuilder::join(const End &From, const End &To, bool IsDeep) {
  const Module &Source = D.Modules[From.Of.Node];
  Channel C{ChannelNames.next(),
            From.Of,
            To.Of,
            {onDie(From.At), onDie(To.At)},
            Source.isSwitch() ? D.Modules[To.Of.Node].Loc : Source.Loc};
  C.IsDeep = IsDeep && D.Deck.allowsDeepChannels();
  return D.Channels.add(std::move(C));
}

void ArrayBuilder::wire(size_t Net, Polyline Line) {
  for (Point &P : Line)
    P = onDie(P);
  D.Controls[ControlId(Net)].Wires.push_back(std::move(Line));
}

/// Even spines supply the columns on both their sides, and odd ones drain them.
/// A well's own channels stay rounded, so that they and not the spines set its
/// flow.
void ArrayBuilder::addWells() {
  for (Length Spine = 0; Spine <= Shape.Columns; ++Spine)
    Spines.push_back(addSwitch({Spine * Shape.Pitch.X, 0}, 0, /*IsDeep=*/true));
  auto SeatOn = [&](ChannelId C, Length Column, Length Y, bool IsRight) {
    return CodeSeat{C, onDie({codeAt(Column, 0, IsRight), Y}), IsRight};
  };
  std::map<std::pair<Length, Length>, std::vector<CodeSeat>> Words;
  for (Length Column = 0; Column != Shape.Columns; ++Column) {
    const bool IsTurned = Column % 2 != 0;
    auto Supply = [&](Length Y) {
      return onSpine(Column + IsTurned, IsTurned ? Side::Left : Side::Right, Y);
    };
    auto Drain = [&](Length Y) {
      return onSpine(Column + !IsTurned, IsTurned ? Side::Right : Side::Left,
                     Y);
    };
    Words[{-1, 0}].push_back(SeatOn(join(Supply(0), Drain(0), /*IsDeep=*/false),
                                    Column, 0, IsTurned));
    for (Length Row = 0;
         Row * Shape.Columns + Column < static_cast<Length>(Array.Wells.size());
         ++Row) {
      const ModuleId Well = Array.Wells[Row * Shape.Columns + Column];
      const Length Y = Top - Row * Shape.Pitch.Y;
      const Transform Place{
          onDie({bodyOf(Column) + (IsTurned ? Shape.Span : 0), Y}),
          IsTurned ? 2U : 0U};
      D.Modules[Well].Place = Place;
      auto EndAt = [&](const Pin &P) {
        return End{{Well, {}}, Place(P.At) / D.pitch()};
      };
      std::vector<CodeSeat> &Word =
          Words[{Row, Column % (Shape.Columns / Shape.Groups)}];
      Word.push_back(
          SeatOn(join(Supply(Y), EndAt(Local[Well].In), /*IsDeep=*/false),
                 Column, Y, IsTurned));
      Word.push_back(
          SeatOn(join(EndAt(Local[Well].Out), Drain(Y), /*IsDeep=*/false),
                 Column, Y, !IsTurned));
    }
  }
  const auto All = make_second_range(Words);
  const size_t First = D.Controls.size();
  addCodeLines(D, std::vector(All.begin(), All.end()), onDie({1, 0}));
  windCode(First);
}

void ArrayBuilder::windCode(size_t First) {
  for (Length Line = 0; Line != Lines; ++Line) {
    const Length Over = Top + ValveLead + Line,
                 Under = Line + 1 - Lines - ValveLead;
    Polyline Way;
    for (Length Column = 0; Column != Shape.Columns; ++Column) {
      const Length Down = codeAt(Column, Line, false),
                   Up = codeAt(Column, Line, true);
      Way.insert(Way.end(), {{Down, Column == 0 ? Top + 1 : Over},
                             {Down, Under},
                             {Up, Under},
                             {Up, Over}});
    }
    Leads.push_back({First + Line, Way.back()});
    D.Controls[ControlId(First + Line)].Wires.clear();
    wire(First + Line, std::move(Way));
  }
}

/// The line of a group, which closes the valves at both ends of its wells.
void ArrayBuilder::addDoors() {
  const Length InGroup = Shape.Columns / Shape.Groups;
  for (Length Group = 0; Group != Shape.Groups; ++Group) {
    const size_t Net = D.Controls.size();
    D.Controls.add({NameGenerator(D, "c").next(), {}, {}, {}, {}});
    const Length Level = SupplyY + ValveLead + Shape.Groups - 1 - Group;
    for (Length Column = Group * InGroup; Column != (Group + 1) * InGroup;
         ++Column) {
      Length Lowest = Top;
      for (size_t I = Column; I < Array.Wells.size(); I += Shape.Columns) {
        for (const char *Name : {"in", "out"})
          D.Controls[ControlId(Net)].Valves.push_back({Array.Wells[I], Name});
        Lowest = D.Modules[Array.Wells[I]].Place->Offset.Y / D.pitch();
      }
      for (Length X : {bodyOf(Column) - 1, bodyOf(Column) + Shape.Span + 1})
        wire(Net, {{X, Lowest}, {X, Level}});
    }
    Leads.push_back({Net, {bodyOf(Group * InGroup) - 1, Level}});
  }
}

/// Fluid enters at one corner and leaves at the opposite one, so that the way
/// through each well is about as long. Returns those two ends.
std::pair<ArrayBuilder::End, ArrayBuilder::End> ArrayBuilder::addHeaders() {
  constexpr unsigned AlongX = 3;
  const ModuleId Supply = addSwitch({0, SupplyY}, AlongX, /*IsDeep=*/true),
                 Drain = addSwitch({Shape.Pitch.X, DrainY}, AlongX,
                                   /*IsDeep=*/true);
  Point Last;
  for (Length Spine = 0; Spine <= Shape.Columns; ++Spine)
    if (const Length X = Spine * Shape.Pitch.X; Spine % 2 == 0)
      join({{Supply, {Side::Right, static_cast<unsigned>(X)}}, {X, SupplyY}},
           {{Spines[Spine], {Side::Top, 0}}, {X, Top}}, /*IsDeep=*/true);
    else
      join(onSpine(Spine, Side::Bottom, 0),
           {{Drain, {Side::Left, static_cast<unsigned>(X - Shape.Pitch.X)}},
            Last = {X, DrainY}},
           /*IsDeep=*/true);
  return {{{Supply, {Side::Bottom, 0}}, {0, SupplyY}},
          {{Drain, {Side::Top, 0}}, Last}};
}

/// Places devices one after another, away from the array: Towards is -1 before
/// it and 1 after it. Returns the free end.
ArrayBuilder::End ArrayBuilder::addSeries(ArrayRef<ModuleId> Series, End From,
                                          Length Towards) {
  const bool IsAfter = Towards > 0;
  for (size_t I = 0; I != Series.size(); ++I) {
    const ModuleId M = Series[IsAfter ? I : Series.size() - 1 - I];
    const Point Near = (IsAfter ? Local[M].In : Local[M].Out).At / D.pitch(),
                Far = (IsAfter ? Local[M].Out : Local[M].In).At / D.pitch();
    const End Own{
        {M, {}},
        {std::max(From.At.X * Towards, IsAfter ? Right : 0) * Towards +
             Towards * DeviceGap,
         From.At.Y}};
    D.Modules[M].Place = Transform{onDie(Own.At - Near)};
    join(IsAfter ? From : Own, IsAfter ? Own : From, /*IsDeep=*/false);
    From = {Own.Of, Own.At - Near + Far};
  }
  return From;
}

/// Returns its arm for each port, from the top down.
std::vector<ArrayBuilder::End>
ArrayBuilder::addManifold(ArrayRef<ModuleId> Ports, const End &From,
                          Length Towards) {
  const bool IsAfter = Towards > 0;
  const Length Step = std::max<Length>(D.Deck.punchTracks(), MinRowTracks),
               Height = static_cast<Length>(Ports.size() - 1) * Step;
  const Point Foot{std::max(From.At.X * Towards, IsAfter ? Right : 0) *
                           Towards +
                       Towards * DeviceGap,
                   From.At.Y - Height};
  const ModuleId Switch = addSwitch(Foot, 0, /*IsDeep=*/false);
  auto ArmAt = [&](bool IsRight, Length Row) {
    return End{
        {Switch,
         {IsRight ? Side::Right : Side::Left, static_cast<unsigned>(Row)}},
        Foot + Point{0, Row}};
  };
  const End Own = ArmAt(!IsAfter, Height);
  // The way in stays shallow, so that it is soon rinsed.
  join(IsAfter ? From : Own, IsAfter ? Own : From,
       /*IsDeep=*/IsAfter && Array.After.empty());
  std::vector<End> Arms;
  for (Length Row = Height; Row >= 0; Row -= Step)
    Arms.push_back(ArmAt(IsAfter, Row));
  return Arms;
}

/// The lines that pick a port run up to Level and above. Returns the x of the
/// ports.
Length ArrayBuilder::addPorts(ArrayRef<ModuleId> Ports, ArrayRef<End> Arms,
                              Length Towards, Length Level) {
  const bool IsAfter = Towards > 0;
  const Length Count = Ports.size() == 1 ? 0 : codeLinesFor(Ports.size()),
               FirstLine = Arms.front().At.X + Towards * ValveLead,
               X = FirstLine + Towards * (Count + D.Deck.padTracks() + 1);
  std::vector<std::vector<CodeSeat>> Words;
  for (auto [Port, Arm] : zip(Ports, Arms)) {
    const End Own{{Port, {}}, {X, Arm.At.Y}};
    D.Modules[Port].Place = Transform{onDie(Own.At)};
    Words.push_back(
        {{join(IsAfter ? Arm : Own, IsAfter ? Own : Arm, /*IsDeep=*/false),
          onDie({FirstLine, Arm.At.Y})}});
  }
  const size_t First = D.Controls.size();
  if (Count != 0)
    addCodeLines(D, Words, onDie({Towards, 0}));
  for (Length Line = 0; Line != Count; ++Line) {
    ControlNet &Net = D.Controls[ControlId(First + Line)];
    const Point Lowest = find_if(D.Valves,
                                 [&](const Valve &V) {
                                   return V.Name == Net.Valves.back().Name;
                                 })
                             ->At /
                         D.pitch(),
                Bend{Lowest.X, Level + (IsAfter ? Count - 1 - Line : Line)};
    Net.Wires.clear();
    wire(First + Line, {Lowest, Bend});
    Leads.push_back({First + Line, Bend});
  }
  return X;
}

/// They come first, so that the steps rinse the spines before each new fluid.
void ArrayBuilder::addBypassConnections() {
  std::vector<Connection> Bypass;
  for (ModuleId From :
       Array.Before.empty() ? makeArrayRef(Array.Inlets) : Array.Before.back())
    for (ModuleId To : Array.After.empty() ? makeArrayRef(Array.Outlets)
                                           : Array.After.front())
      if (none_of(D.Connections, [&](const Connection &C) {
            return C.From == From && C.To == To;
          }))
        Bypass.push_back({From, To, UnitWeight, D.Loc});
  D.Connections.insert(D.Connections.begin(), Bypass.begin(), Bypass.end());
}

void ArrayBuilder::build() {
  const Rules &R = D.Deck;
  addWells();
  addDoors();
  const auto [In, Out] = addHeaders();
  addPorts(Array.Inlets,
           addManifold(Array.Inlets, addSeries(Array.Before, In, -1), -1), -1,
           SupplyY + std::max(ValveLead + Shape.Groups, reachOf(Array.Before)));
  const Length Outlets =
      addPorts(Array.Outlets,
               addManifold(Array.Outlets, addSeries(Array.After, Out, 1), 1), 1,
               DrainY + R.padTracks() + 2);
  addBypassConnections();

  llvm::sort(Leads, [](const FanLead &A, const FanLead &B) {
    return A.From.Y > B.From.Y;
  });
  const Length Bottom = DrainY + R.punchTracks(),
               Least = static_cast<Length>(Leads.size() - 1) *
                       divideUp(R.punchTracks(), 2);
  std::vector<ControlNet> Nets(D.Controls.begin(), D.Controls.end());
  leadToPunches(Leads,
                {Outlets - R.padTracks() - 1, 1, Bottom,
                 std::max(Leads.front().From.Y, Bottom + Least)},
                R, Nets);
  // The solenoids count down the column of punches.
  D.Controls.clear();
  NameGenerator Names(D, "c");
  for (const FanLead &Lead : Leads) {
    ControlNet &Net = D.Controls[D.Controls.add(std::move(Nets[Lead.Net]))];
    Net.Name = Names.next();
    Net.Width = widestTrack(R);
  }
}

static Error addressWells(Design &D, PassContext &Context) {
  if (!D.Channels.empty())
    return Error::success();
  Expected<WellArray> Array = findWellArray(D);
  if (!Array)
    return handleErrors(Array.takeError(), [](const Stuck &Why) {
      return stuckAt(Why.Main.Loc, "the wells cannot be made an array, since " +
                                       Why.Main.Message);
    });
  Expected<ArrayShape> Shape = shapeArray(D, *Array);
  if (!Shape)
    return Shape.takeError();
  ArrayBuilder(D, *Array, *Shape).build();
  Context.count("wells", Array->Wells.size());
  return Error::success();
}

const PassInfo mfdc::AddressWellsPass = {
    "address-wells",
    "lays like wells out in a grid, behind a multiplexer in the flow layer",
    Stage::Netlist,
    addressWells,
    {},
    PassInfo::ForChips};
