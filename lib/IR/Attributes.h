//===- Attributes.h - The attributes of each statement ----------*- C++ -*-===//
//
// Each attributes() is the one table of a statement. The reader, the printer
// and the reference page visit it, so a new attribute takes a field and a line
// here:
//
//   A.optional("name", as::Length(), Field, "help"[, Prints]);
//
// Without Prints, an optional attribute is printed unless its field is empty or
// zero, so a field with another default needs it. Statements.cpp says which
// word goes with which table.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_ATTRIBUTES_H
#define MFDC_IR_ATTRIBUTES_H

#include "IR/Design.h"

namespace mfdc {

/// How a value is written. A field holds one value, an optional one, or lists
/// of them.
namespace as {
struct Length {};
/// A time above zero, and a time from zero up.
struct Duration {};
struct Moment {};
/// A time above zero that keeps its fraction of a millisecond.
struct Interval {};
struct Integer {};
/// A whole number from zero up.
struct Count {};
/// Numbers above zero.
struct Share {};
struct Positive {};
struct Concentration {};
/// Any number, a volume above zero in nanolitres, and a temperature in
/// thousandths of a degree Celsius.
struct Number {};
struct Volume {};
struct Temperature {};
/// A number from zero up, which is kept in thousandths.
struct Weight {};
struct Point {};
/// A word or text in double quotes; a row of '0', '1' and 'X' is always quoted.
struct Text {};
struct Row {};
/// The name of what the field's type refers to.
struct Name {};
/// A name that may be declared further down, and so is looked up last.
struct LaterName {};
/// One of a multiplexer's outputs or select lines. A list of them is a set.
struct Output {};
struct Select {};
/// One of the listed words: an enumeration's keyword, or for a bool the first
/// of two for true.
struct Word {
  std::vector<StringRef> Choices;
};
template <typename Enum> Word anyOf() { return {keywords<Enum>().vec()}; }
inline const Word Flag{{"yes", "no"}}, Layer{{"flow", "control"}};
} // namespace as

// The next few structs hold attributes that the design keeps in another form.
// The reader and Printer.cpp copy their fields one by one.
struct Placement {
  std::optional<Point> At;
  std::optional<int64_t> Degrees;

  bool isSquare() const { return Degrees.value_or(0) % 90 == 0; }
  unsigned quarterTurns() const {
    return (Degrees.value_or(0) / 90 % 4 + 4) % 4;
  }
};
struct NetWithValves : Net {
  std::vector<ModuleId> Valves;
};
struct ChargeInBatch : Charge {
  bool IsMixed = false;
};
struct SectionWithMembers : Section {
  std::vector<OperationId> Runs, Gives, For;
  std::vector<ModuleId> Outlets;
  Condition Test;
  std::optional<double> Above, Below;
};
struct Area {
  Point At, Size;
};
struct Limits {
  std::optional<Point> Die;
  std::optional<unsigned> Ports;
  bool IsRelaxed = false;
  std::optional<unsigned> Solenoids = {};
};
struct SettlingTime {
  Millis Time = 0;
};
struct DieSize {
  Point Size;
};

template <typename V> void attributes(V &A, Module &M) {
  if (M.Kind == ModuleKind::Box) {
    A.optional("id", as::Text(), M.Black.Id, "its id in ParchMint");
    A.optional("entity", as::Text(), M.Black.Entity, "what it is", true);
    A.required("width", as::Length(), M.Width, "along x, unturned");
    A.required("height", as::Length(), M.Height, "along y, unturned");
    A.optional("upright", as::Flag, M.Black.IsUpright,
               "whether it must be on end");
    A.optional("rotation", as::Integer(), M.Black.Rotation,
               "in degrees, as a MINT file stated it");
    A.optional("part", as::Text(), M.Black.Part,
               "the library's part that it is");
    A.optional("params", as::Text(), M.Black.Params, "as MINT writes them");
    A.optional("pinned", as::Point(), M.Black.Pinned,
               "where its upper left corner should be");
    A.optional("anchor", as::Point(), M.Black.Anchor,
               "its point that lies on the grid");
  }
  if (M.isJunction())
    A.optional("height", as::Length(), M.Height, "of its spine, among boxes");
  if (M.isSwitch() || (M.isMixer() && A.isFor(kinds::Assays)))
    A.optional("deep", as::Flag, M.IsDeep,
               "whether it is as high as a chamber");
  if (M.Kind == ModuleKind::Outlet && A.isFor(kinds::Assays))
    A.optional("in", as::Volume(), M.Collected,
               "how much buffer carries the fluid out");
  if (!M.isDevice())
    return;
  A.optional("width", as::Length(), M.Width, "along the flow");
  A.optional("height", as::Length(), M.Height, "across the flow");
  A.optional("pump", as::anyOf<PumpKind>(), M.Pump, "three inlets, or one");
  A.optional("pump_valves", as::Integer(), M.PumpValves, "3, or 4 on one inlet",
             M.PumpValves != Module().PumpValves);
  if (M.isMixer())
    A.optional("pump_on", as::anyOf<RingHalf>(), M.PumpOn, "the ring's half");
  if (M.isMixer() && A.isFor(kinds::Assays))
    A.optional("window", as::Flag, M.HasWindow,
               "whether it has a deep stretch to read through");
  if (M.isMixer() && A.isFor(kinds::Assays))
    A.optional("first_well", as::Length(), M.FirstWell,
               "makes it a chain of wells; the first holds as much as so much "
               "channel");
  A.optional("sieve", as::Flag, M.HasSieve, "whether it has a sieve valve");
  A.optional("trap", as::Flag, M.HasTrap, "whether it has a cell trap");
  A.optional("dead_end", as::Flag, M.IsDeadEnd, "whether each end opens alone");
}
template <typename V> void attributes(V &A, Placement &P) {
  A.optional("at", as::Point(), P.At, "where its origin is");
  A.optional("turn", as::Integer(), P.Degrees, "0, 90, 180 or 270 degrees");
}
template <typename V> void attributes(V &A, Connection &C) {
  A.optional("weight", as::Weight(), C.Weight, "how much its length counts",
             C.Weight != UnitWeight);
}

template <typename V> void attributes(V &A, Cell &C) {
  A.required("modules", as::Name(), C.Master, "those of its first instance");
}
template <typename V> void attributes(V &A, Array &Own) {
  A.required("cell", as::Name(), Own.Of, "what it repeats");
  A.required("rows", as::Count(), Own.Rows,
             "one behind another along the flow");
  A.required("columns", as::Count(), Own.Columns,
             "the cells of the longest row");
  A.optional("pitch", as::Point(), Own.Pitch,
             "from row to row, and from column to column");
  A.optional("mirrored", as::Flag, Own.MirrorsRows,
             "whether every other row runs the other way");
  A.required("instances", as::Name(), Own.Instances,
             "the modules of each, row by row");
}

// Assays.
template <typename V> void attributes(V &A, Assay &H) {
  const bool IsTimed = H.Meters == Metering::Timed;
  A.optional("metering", as::anyOf<Metering>(), H.Meters,
             "by volume or by time", true);
  A.optional("transport", as::Duration(), H.TransportTime, "of each move",
             IsTimed);
  A.optional("flush", as::Duration(), H.FlushTime, "of each flush", IsTimed);
  A.optional("timing", as::Word{{"given", "physical"}}, H.KeepsTimes,
             "whether the program keeps those two times", IsTimed);
  A.optional("wash", as::Flag, H.Washes, "whether moves are flushed", IsTimed);
  A.optional("pump", as::Word{{"three_phase", "single"}}, H.Pump,
             "of the mixers");
  A.optional("plate", as::Flag, H.WantsPlate,
             "whether like work runs in the wells of a plate");
}
template <typename V> void attributes(V &A, Operation &Op) {
  A.optional("index", as::Count(), Op.Index,
             "its instance in the assay's array, from 1");
  A.optional("lane", as::Count(), Op.Index, "another word for `index`", false);
  if (Op.isInput()) {
    A.optional("solid", as::Flag, Op.IsSolid,
               "whether it holds beads or cells");
    A.optional("stock", as::Concentration(), Op.Stock,
               "the concentration that is loaded");
    A.optional("viscosity", as::Positive(), Op.Viscosity,
               "in mPa s; water has 1");
    A.optional("diffusion", as::Positive(), Op.Diffusion,
               "of its solute, in um2/s");
    A.optional("size", as::Length(), Op.Size,
               "the diameter of its beads or cells");
    A.optional("precious", as::Flag, Op.IsPrecious,
               "whether all that is taken of it is carried on");
    A.optional("adheres", as::Flag, Op.Adheres,
               "whether its cells stick to their well");
    return;
  }
  A.optional("within", as::Moment(), Op.Within,
             "how long its operands may wait");
  Op.ExactReadEvery = Op.readingInterval();
  A.optional("read_every", as::Interval(), Op.ExactReadEvery,
             "the interval of a time course");
  Op.ReadEvery = Op.ExactReadEvery.times(1);
  A.optional("channels", as::Text(), Op.Channels, "what each reading measures");
  std::optional<int64_t> At;
  if (Op.IsTempered)
    At = Op.Temperature;
  A.optional("at", as::Temperature(), At,
             "the stage's, for a mix, a wash or an elution");
  Op.IsTempered = At.has_value();
  Op.Temperature = At.value_or(Op.Temperature);
  A.optional("rounds", as::Text(), Op.LaterNames,
             "its names in the later rounds of its section");
  A.optional("together", as::Count(), Op.Together,
             "a number that it shares with those that run in the same steps");
  A.optional("heater", as::Word{{"local", "stage"}}, Op.IsLocal,
             "what heats it");
  A.optional("called", as::Text(), Op.Called,
             "its name in the steps' descriptions");
  A.optional("on", as::LaterName(), Op.On, "the device that runs it");
  A.optional("start", as::Moment(), Op.Start, "when it starts");
  A.optional("delay", as::Moment(), Op.Delay, "how much of that routing added");
}
template <typename V> void attributes(V &A, SectionWithMembers &S) {
  A.optional("in", as::Name(), S.Within, "the section around it");
  A.optional("follows", as::Name(), S.Follows,
             "the round before, or the other way of its `if`");
  A.optional("every", as::Duration(), S.Period, "the period of a round");
  A.optional("times", as::Count(), S.Times, "how often it runs", S.Times != 1);
  A.optional("round", as::Integer(), S.Round, "the number of its first round");
  A.optional("reading", as::Name(), S.Test.Reading, "what a way tests");
  A.optional("channel", as::Text(), S.Test.Channel, "of that reading");
  A.optional("above", as::Number(), S.Above, "the threshold,");
  A.optional("below", as::Number(), S.Below, "or else this one");
  A.optional("holds", as::Flag, S.Test.Holds, "the answer for which it runs",
             S.If.has_value());
  A.optional("runs", as::Name(), S.Runs, "its own operations");
  A.optional("outlets", as::Name(), S.Outlets, "the outputs that leave in it");
  A.optional("gives", as::Name(), S.Gives, "results that are used afterwards");
  A.optional("for", as::Name(), S.For, "the results whose places those take");
}
template <typename V> void attributes(V &A, Task &T) {
  A.required("kind", as::anyOf<TaskKind>(), T.Kind, "a move or a flush");
  A.required("fluid", as::Name(), T.Fluid, "the fluid that it carries");
  A.required("from", as::Name(), T.From, "a port or a site");
  A.optional("to", as::Name(), T.To, "a port or a site", T.To.Owner.isValid());
  A.required("start", as::Moment(), T.Start, "when it starts");
  A.optional("delay", as::Moment(), T.Delay, "how much of that routing added");
  A.optional("drive", as::Name(), T.Drive, "the port that pushes it");
  A.optional("waste", as::Name(), T.Waste, "the port that it drains to");
  A.optional("via", as::Name(), T.Via, "its channels, in order");
}
template <typename V> void attributes(V &A, Loop &L) {
  A.required("length", as::Length(), L.Size, "from valve to valve");
  A.required("side", as::Word{{"top", "bottom"}}, L.On, "of the ring");
  A.required("span", as::Integer(), L.Span, "the tracks between its ends");
  A.optional("bypass", as::Flag, L.HasBypass,
             "whether the ring has a valve there");
  A.optional("sieve", as::Flag, L.HasSieve, "whether it can hold solids back");
  A.optional("heater", as::Flag, L.IsHeater, "whether it has a local heater");
  A.optional("window", as::Flag, L.HasWindow,
             "whether it has a deep stretch to read through");
}
template <typename V> void attributes(V &A, Batch &B) {
  A.optional("runs", as::Name(), B.Runs, "its operations, in order");
  A.optional("outlet", as::Name(), B.Outlet, "the output that it goes to");
  A.optional("rinse", as::Flag, B.IsRinse, "whether it reloads the ring");
  A.optional("with", as::Name(), B.With,
             "the batch that it runs together with");
  A.optional("in", as::Name(), B.In, "its section");
}
template <typename V> void attributes(V &A, ChargeInBatch &C) {
  A.optional("port", as::Name(), C.Port, "the port that fills it");
  A.optional("from", as::Name(), C.From, "or else the batch that has left it");
  A.optional("parts", as::Share(), C.Parts, "its share of a mix", C.IsMixed);
  A.optional("ring", as::Flag, C.InRing, "whether it is in the ring");
  A.optional("loops", as::Name(), C.Loops, "the loops that hold it");
  A.optional("sieved", as::Flag, C.IsSieved,
             "whether only its solids take part");
}

template <typename V> void attributes(V &A, Plate &P) {
  A.required("rows", as::Count(), P.Rows, "with any that are spare");
  A.required("columns", as::Count(), P.Columns, "likewise");
  A.optional("rows_per_line", as::Count(), P.RowsPerLine, "that open together");
  A.optional("columns_per_line", as::Count(), P.ColumnsPerLine,
             "likewise; by default all are open");
  A.optional("coded", as::Flag, P.CodesColumns,
             "whether the columns share lines by a code");
  A.optional("coded_rows", as::Flag, P.Cell.HasRowGate, "whether the rows do");
  A.optional("rows_per_band", as::Count(), P.RowsPerBand,
             "for each punch of a gate's line");
  A.optional("rows_per_pump", as::Count(), P.RowsPerPump,
             "for each punch of a pump's line");
  A.required("shared", as::Name(), P.Shared,
             "the manifold's ports, the nearest first");
  A.optional("own", as::Name(), P.Own, "an inlet for each block of columns");
  A.optional("bare", as::Flag, P.IsBare, "whether the wells have no rings");
  A.optional("arc_deep", as::Count(), P.Cell.ArcDeep,
             "the deep tracks of a cell's arc");
  A.optional("height", as::Count(), P.Cell.Height, "of its ring, in tracks");
  A.optional("fold", as::Count(), P.Cell.Fold, "how far that folds down");
  A.optional("ring_deep", as::Length(), P.Cell.RingDeep,
             "how much of it is deep");
  A.optional("lower", as::Count(), P.Cell.LowerReach,
             "the reach of its lower side well, in tracks");
  A.optional("lower_deep", as::Length(), P.Cell.LowerDeep,
             "how much of that is deep");
  A.optional("upper", as::Count(), P.Cell.UpperReach, "likewise for the upper");
  A.optional("upper_deep", as::Length(), P.Cell.UpperDeep, "likewise");
  A.optional("sieve", as::Flag, P.Cell.HasSieve,
             "whether the ring can hold solids back");
  A.optional("kept_in", as::Word{{"ring", "lower", "upper"}}, P.KeptIn,
             "where a fluid stands after its last mix", !P.IsBare);
}
template <typename V> void attributes(V &A, Well &W) {
  A.required("row", as::Count(), W.Row, "from 0, at the top");
  A.required("column", as::Count(), W.Column, "from 0, at the left");
  A.required("runs", as::Name(), W.Runs, "its operations, in order");
}

// Boxes.
template <typename V> void attributes(V &A, BoxNetlist &B) {
  A.required("pitch", as::Length(), B.Pitch, "between tracks");
  A.required("clearance", as::Length(), B.Clearance,
             "around boxes and channels");
  A.optional("unit", as::Flag, B.HasUnit, "whether lengths are real ones",
             true);
  A.optional("drawn", as::Flag, B.IsCircuit, "whether this is a circuit");
  A.optional("resize", as::Flag, B.MayResize,
             "whether a stated size may be missed");
  A.optional("source", as::Text(), B.Source, "the JSON that was read");
}
template <typename V> void attributes(V &A, BoxPort &P) {
  A.required("at", as::Point(), P.At, "from the box's corner");
  A.optional("layer", as::Layer, P.On, "flow by default", true);
  A.optional("side", as::anyOf<Side>(), P.Towards, "the only way out of it");
}
template <typename V> void attributes(V &A, Figure &F) {
  A.required("kind", as::anyOf<FigureKind>(), F.Kind, "what it draws");
  A.optional("name", as::Text(), F.Name, "of a punch");
  A.required("outline", as::Point(), F.Outline, "from the box's corner");
}
template <typename V> void attributes(V &A, NetWithValves &N) {
  A.optional("id", as::Text(), N.Id, "its id in ParchMint");
  A.optional("layer", as::Layer, N.On, "flow by default", true);
  A.required("width", as::Length(), N.Width, "of its channels");
  A.required("ends", as::Name(), N.Ends, "the source, and then the sinks");
  A.optional("valves", as::Name(), N.Valves, "the boxes that close it");
  A.optional("via", as::Name(), N.Ways, "the channels to each sink");
}
template <typename V> void attributes(V &A, Bank &B) {
  A.optional("pitch", as::Length(), B.Pitch, "from centre to centre");
  A.optional("upright", as::Flag, B.IsUpright, "whether it must be on end");
}

template <typename V> void attributes(V &A, BankMember &M) {
  A.required("name", as::Text(), M.Name, "its own name");
  A.required("entity", as::Text(), M.Entity, "what it is");
  A.optional("part", as::Text(), M.Part, "the library's part that it is");
  A.optional("params", as::Text(), M.Params, "as MINT writes them");
  A.required("at", as::Point(), M.At, "from the bank's corner");
  A.required("size", as::Point(), M.Size, "its width and height");
}
template <typename V> void attributes(V &A, Supply &S) {
  A.optional("kpa", as::Weight(), S.Pressure, "its pressure");
  A.optional("ul_per_min", as::Weight(), S.Rate, "or else its flow rate");
}

// Constraints.
template <typename V> void attributes(V &A, Constraints::Edge &E) {
  A.required("side", as::anyOf<Side>(), E.Towards, "of the die");
}
template <typename V> void attributes(V &A, Constraints::Row &R) {
  A.required("pitch", as::Length(), R.Pitch, "from centre to centre");
}
template <typename V> void attributes(V &A, Constraints::Arrangement &Grid) {
  A.optional("columns", as::Count(), Grid.Columns, "wells in a row");
  A.optional("pitch", as::Point(), Grid.Pitch,
             "along a row, and from row to row");
}
template <typename V> void attributes(V &A, Area &Clear) {
  A.required("at", as::Point(), Clear.At, "its lower left corner");
  A.required("size", as::Point(), Clear.Size, "its width and height");
}
template <typename V> void attributes(V &A, Limits &L) {
  A.optional("die", as::Point(), L.Die, "its width and height");
  A.optional("ports", as::Count(), L.Ports, "the most, of both layers");
  A.optional("solenoids", as::Count(), L.Solenoids, "the most control ports");
  A.optional("relaxed", as::Flag, L.IsRelaxed, "whether passes ignore the die");
}

// The layout and the program.
template <typename V> void attributes(V &A, PlacerKind &By) {
  A.required("by", as::anyOf<PlacerKind>(), By, "the method");
}
template <typename V> void attributes(V &A, Channel &C) {
  A.required("from", as::Name(), C.From,
             "a module, or an arm as in `s.left[4]`");
  A.required("to", as::Name(), C.To, "likewise");
  if (A.isFor(kinds::Boxes))
    A.optional("layer", as::Layer, C.On, "among boxes; flow by default");
  if (A.isFor(kinds::Valved))
    A.optional("deep", as::Flag, C.IsDeep,
               "whether it is as high as a chamber");
  if (A.isFor(kinds::Valved))
    A.optional("throttle", as::Length(), C.Throttle,
               "how much of a deep one stays rounded at its device");
  A.optional("route", as::Point(), C.Route, "its ends and corners");
}
template <typename V> void attributes(V &A, Valve &Own) {
  A.required("on", as::Name(), Own.On, "its channel");
  A.required("at", as::Point(), Own.At, "its centre");
}
template <typename V> void attributes(V &A, ControlNet &Net) {
  A.required("valves", as::Name(), Net.Valves, "those that it closes");
  A.optional("punch", as::Point(), Net.Punch, "its port");
  A.optional("exit", as::Point(), Net.Exit,
             "or else where a multiplexer feeds it");
  A.optional("line", as::Text(), Net.Line, "its port, if it is not latched");
  A.optional("gate", as::Text(), Net.Gate, "the output that cuts that off");
  A.optional("width", as::Length(), Net.Width,
             "of its wires between crossings");
  A.optional("wires", as::Point(), Net.Wires, "its channels",
             Net.end() || !Net.Wires.empty());
  A.optional("more_punches", as::Point(), Net.MorePunches,
             "of its other bands, on the same solenoid");
  A.optional("guards", as::Point(), Net.Guards,
             "its branches that only hold water");
}
template <typename V> void attributes(V &A, Bundle &B) {
  A.required("from", as::Name(), B.From, "the module that passes pressure on");
  A.required("to", as::Name(), B.To, "the module that takes it");
  A.required("lines", as::Count(), B.Lines, "the most channels");
  A.optional("feeding", as::Name(), B.Feeding,
             "the valve at the start of each");
  A.optional("fed", as::Name(), B.Fed, "the valve at the end of each");
}
template <typename V> void attributes(V &A, Congestion &C) {
  A.optional("flow", as::Point(), C.Flow, "places on the flow layer");
  A.optional("control", as::Point(), C.Control, "places on the control layer");
}
template <typename V> void attributes(V &A, DieSize &Die) {
  A.required("size", as::Point(), Die.Size, "its width and height");
}
template <typename V> void attributes(V &A, SettlingTime &Settling) {
  A.required("time", as::Duration(), Settling.Time,
             "from closing some valves until others open");
}
template <typename V> void attributes(V &A, Step &S) {
  A.required("duration", as::Moment(), S.Time, "how long it lasts");
  if (A.isFor(kinds::Assays)) {
    A.optional("batch", as::Name(), S.Serves,
               "the assay's batch that it serves");
    A.optional("tasks", as::Name(), S.Tasks, "the assay's tasks that flow");
    A.optional("running", as::Name(), S.Running, "the assay's operations");
    A.optional("read", as::Name(), S.Read, "those that are read as it ends");
    A.optional("in", as::Name(), S.In, "its section");
    A.optional("waits", as::Flag, S.Waits, "whether it only lets time pass");
  }
  A.optional("flows", as::Name(), S.Flows, "paths from port to port");
  A.optional("mixing", as::Name(), S.Mixing, "the mixers that run");
  A.optional("cycling", as::Name(), S.Cycling,
             "the inlets of each running pump");
  A.optional("phase", as::Duration(), S.PumpPhase,
             "of those pumps, in place of `pump_phase`");
  A.required("pressurised", as::Name(), S.Pressurised, "inlets that close");
  A.optional("dont_care", as::Name(), S.DontCare, "those that could be vented");
}

// The multiplexer.
template <typename V> void attributes(V &A, ControlLogic &L) {
  A.optional("core", as::Text(), L.Core, "the port that feeds all outputs");
  A.required("outputs", as::Text(), L.Outputs, "from left to right");
  A.optional("selects", as::Text(), L.Selects, "the select lines");
  A.optional("slice", as::Duration(), L.SliceTime, "how long a slice takes");
  A.optional("hold", as::Duration(), L.HoldTime, "how long a latch is trusted");
  A.optional("fault_tolerant", as::Flag, L.IsFaultTolerant,
             "whether it has backups");
  A.optional("doubled", as::Flag, L.IsDoubled, "whether each valve is two");
}
template <typename V> void attributes(V &A, ControlLogic::State &S) {
  A.required("values", as::Row(), S.Values, "one for each output");
  A.optional("duration", as::Moment(), S.Time, "how long it lasts");
}
template <typename V> void attributes(V &A, ControlLogic::Switching &S) {
  A.required("outputs", as::Row(), S.Outputs, "which must meet the core");
  A.required("times", as::Count(), S.Times, "how often the states need it");
}
template <typename V> void attributes(V &A, ControlLogic::Combination &C) {
  A.required("outputs", as::Output(), C.Outputs, "they switch together");
  A.optional("open", as::Select(), C.Open, "the pattern that reaches them");
}
template <typename V> void attributes(V &A, ControlLogic::Path &P) {
  A.required("to", as::Output(), P.Output, "where it ends");
  A.required("valves", as::Select(), P.Valves, "the lines that close it");
  A.optional("shared", as::Count(), P.Shared,
             "valves it shares with the path before");
  A.optional("backup", as::Flag, P.IsBackup, "whether it is a second way");
}
template <typename V> void attributes(V &A, ControlLogic::Slice &S) {
  A.required("state", as::Count(), S.State, "the state that it leads to");
  A.required("core", as::Count(), S.Core, "1 to pressurise, 0 to vent");
  A.required("open", as::Select(), S.Open, "the lines that open");
  A.optional("refresh", as::Flag, S.Refreshes, "whether it only refreshes");
}

/// A rule is given by name, and all are printed.
template <typename V> void attributes(V &A, Rules &R) {
  for (const RuleField &Field : ruleFields())
    A.optional(Field.Name, Field, R.*Field.Value, "", true);
}

} // namespace mfdc

#endif // MFDC_IR_ATTRIBUTES_H
