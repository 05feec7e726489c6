//===- Statements.cpp - The statements of the .mfd language ---------------===//

#include "IR/Statements.h"
#include "IR/Attributes.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// Visits a table for the reference.
struct Lister {
  template <typename Form, typename T>
  void optional(StringRef Name, const Form &F, T &Field, StringRef Help,
                bool = false) {
    Found.push_back({Name, shape(Field) + describe(F), Help});
  }
  template <typename Form, typename T>
  void required(StringRef Name, const Form &F, T &Field, StringRef Help) {
    Found.push_back({Name, shape(Field) + describe(F), Help, true});
  }
  static bool isFor(KindSet) { return true; }

  template <typename T> static std::string shape(const T &) { return ""; }
  template <typename T> static std::string shape(const std::vector<T> &) {
    return "list of " + shape(T());
  }
  static std::string describe(as::Length) { return "length"; }
  static std::string describe(as::Duration) { return "time"; }
  static std::string describe(as::Moment) { return "time"; }
  static std::string describe(as::Interval) { return "time"; }
  static std::string describe(as::Integer) { return "whole number"; }
  static std::string describe(as::Count) { return "whole number"; }
  static std::string describe(as::Share) { return "number"; }
  static std::string describe(as::Positive) { return "number"; }
  static std::string describe(as::Concentration) { return "concentration"; }
  static std::string describe(as::Number) { return "number"; }
  static std::string describe(as::Volume) { return "volume"; }
  static std::string describe(as::Temperature) { return "temperature"; }
  static std::string describe(as::Weight) { return "number"; }
  static std::string describe(as::Point) { return "point"; }
  static std::string describe(as::Text) { return "text"; }
  static std::string describe(as::Row) { return "text of 0, 1 and X"; }
  static std::string describe(as::Name) { return "name"; }
  static std::string describe(as::LaterName) { return "name"; }
  static std::string describe(as::Output) { return "output"; }
  static std::string describe(as::Select) { return "select line"; }
  static std::string describe(const as::Word &W) {
    return "`" + join(W.Choices, "`, `") + "`";
  }
  static std::string describe(const RuleField &F) {
    const char *const Words[] = {"length", "whole number", "number", "pressure",
                                 "time"};
    return F.Kind == RuleKind::Process ? describe(as::anyOf<Process>())
                                       : Words[static_cast<size_t>(F.Kind)];
  }

  std::vector<AttributeInfo> Found;
};
} // namespace

template <typename... Items>
static std::vector<AttributeInfo> tableOf(Items... Each) {
  Lister L;
  (attributes(L, Each), ...);
  return L.Found;
}

ArrayRef<StatementInfo> mfdc::designStatements() {
  using namespace kinds;
  using S = StatementInfo;
  using L = ControlLogic;
  auto Of = [](ModuleKind Kind, KindSet In, StringRef Help,
               StringRef Word = "") -> S {
    Module M;
    M.Kind = Kind;
    return {Word.empty() ? keyword(Kind) : Word, S::Names, In, Help,
            tableOf(M, Placement())};
  };
  constexpr KindSet Logic = Valved | States;
  Operation Result;
  Result.Kind = OperationKind::Mix;
  static const S Statements[] = {
      Of(ModuleKind::Inlet, Chips, "A port where fluid enters."),
      Of(ModuleKind::Outlet, Chips, "A port where fluid leaves."),
      Of(ModuleKind::Mixer, Valved, "A ring with a pump."),
      Of(ModuleKind::Chamber, Valved, "A body between two valves."),
      Of(ModuleKind::Heater, Valved, "A chamber to heat in."),
      Of(ModuleKind::Detector, Valved, "A chamber to read in."),
      Of(ModuleKind::Filter, Valved, "A chamber to filter in."),
      {ConnectionWord, S::Names, Chips, "Fluid can go from one to the other.",
       tableOf(Connection())},
      {"parallel", S::Names, Chips, "Lanes that work in lockstep."},
      {"independent", S::Names, Valved, "Modules that share no control inlet."},
      {"near", S::Names, Valved, "Modules to place close together."},
      {"cell", S::OnePlainName, Valved, "Modules that an array repeats.",
       tableOf(Cell())},
      {"array", S::OnePlainName, Valved,
       "Instances of a cell on common control lines.", tableOf(Array())},
      {"rules", S::NoName, Logic | Boxes, "Overrides design rules.",
       tableOf(Rules())},
      {"fix", S::Names, Chips, "Holds modules in place.", tableOf(Placement())},
      {"edge", S::Names, Chips, "Holds ports to an edge.",
       tableOf(Constraints::Edge())},
      {"row", S::Names, Chips, "Holds ports in a row.",
       tableOf(Constraints::Row())},
      {"clear", S::NoName, Chips, "Keeps an area empty.", tableOf(Area())},
      {"arrange", S::NoName, Chips, "Shapes the array of wells.",
       tableOf(Constraints::Arrangement())},
      {"program", S::OnePlainName, Chips | Boxes,
       "A block of steps that the runner can play."},
      {"limit", S::NoName, Valved, "Limits the chip.", tableOf(Limits())},

      {"input", S::Names, Assays, "A fluid, and its inlet.",
       tableOf(Operation(), Placement())},
      Of(ModuleKind::Outlet, Assays, "Sends a fluid to an outlet.", "output"),
      {"let", S::OneName, Assays, "Names an operation's result.",
       tableOf(Result)},
      {"discard", S::Names, Assays, "Says that results are not needed."},
      {"use", S::Names, Assays, "Limits the number of devices."},
      {"handling", S::NoName, Assays, "How fluids are measured out.",
       tableOf(Assay())},
      Of(ModuleKind::Drive, Assays, "A port for wash buffer."),
      Of(ModuleKind::Waste, Assays, "A port for waste."),
      {"hold", S::OneName, Assays,
       "Gives the temperature at which the stage rests."},
      {"section", S::OnePlainName, Assays,
       "A round of a loop, or a way of an `if`.",
       tableOf(SectionWithMembers())},
      {"loop", S::OnePlainName, Assays, "A loop on the ring.", tableOf(Loop())},
      {"batch", S::OnePlainName, Assays, "One filling of the ring.",
       tableOf(Batch())},
      {"charge", S::OnePlainName, Assays, "A fluid of the named batch.",
       tableOf(ChargeInBatch())},
      Of(ModuleKind::Plate, Assays, "The channels of a plate."),
      {"wells", S::NoName, Assays, "The shape of that plate.",
       tableOf(Plate())},
      {"well", S::NoName, Assays, "What one of its wells does.",
       tableOf(Well())},
      {"task", S::OneName, Assays, "A flow of timed metering.",
       tableOf(Task())},

      {"grid", S::NoName, Boxes, "The tracks for boxes.",
       tableOf(BoxNetlist())},
      Of(ModuleKind::Box, Boxes, "An outline with ports."),
      {"port", S::OneName, Boxes, "A port, named as BOX.LABEL.",
       tableOf(BoxPort())},
      {"figure", S::OneName, Boxes, "A polygon of the named box.",
       tableOf(Figure())},
      {"net", S::OneName, Boxes, "A connection among boxes.",
       tableOf(NetWithValves())},
      {"bank", S::Names, Boxes, "Like boxes side by side.", tableOf(Bank())},
      {"member", S::OneName, Boxes, "A part within the named bank.",
       tableOf(BankMember())},
      {"feed", S::Names, Boxes, "What these ports of a circuit are given.",
       tableOf(Supply())},

      Of(ModuleKind::Switch, Valved, "A spine where channels meet."),
      Of(ModuleKind::Junction, Assays | Boxes, "A point where channels meet."),
      {"placed", S::NoName, Layouts, "Names the placer.",
       tableOf(PlacerKind())},
      {"channel", S::OneName, Layouts, "A channel with two ends.",
       tableOf(Channel())},
      {"valve", S::OneName, Valved, "A valve on a channel.", tableOf(Valve())},
      {"control", S::OneName, Valved, "A control inlet.",
       tableOf(ControlNet())},
      {"bundle", S::NoName, Chips,
       "Control channels that are planned between two modules.",
       tableOf(Bundle())},
      {"congestion", S::NoName, Layouts, "Where a router was stuck.",
       tableOf(Congestion())},
      {"die", S::NoName, All, "The die.", tableOf(DieSize())},
      {"settling", S::NoName, Valved, "How long the control lines take.",
       tableOf(SettlingTime())},
      {"step", S::NoName, Valved, "A step of the program.", tableOf(Step())},

      {"multiplexer", S::NoName, Logic, "The multiplexer.", tableOf(L())},
      {"state", S::NoName, Logic, "A state to reach.", tableOf(L::State())},
      {"switching", S::NoName, Logic, "A change of state.",
       tableOf(L::Switching())},
      {"combination", S::NoName, Logic, "A control pattern.",
       tableOf(L::Combination())},
      {"path", S::NoName, Logic, "A way from the core.", tableOf(L::Path())},
      {"slice", S::NoName, Logic, "A time slice.", tableOf(L::Slice())}};
  return Statements;
}

ArrayRef<StatementInfo> mfdc::partStatements() {
  using S = StatementInfo;
  const AttributeInfo At{"at", "point", "its centre", true},
      Radius{"radius", "length", "", true}, Width{"width", "length", "", true},
      From{"from", "point", "a corner", true},
      To{"to", "point", "the opposite corner", true},
      Drawn{"layer", "`flow`, `control`, `electrode`", "flow by default"},
      On{"layer", "`flow`, `control`", "flow by default"};
  static const S Statements[] = {
      {"channel",
       S::NoName,
       {},
       "A line, cut square at its ends.",
       {Width, {"path", "list of point", "its centre line", true}, Drawn}},
      {"arc",
       S::NoName,
       {},
       "A bend, through the angles between `from` and `to`.",
       {At,
        Radius,
        Width,
        {"from", "number", "in degrees anticlockwise from the x axis", true},
        {"to", "number", "likewise; if it is less, the bend runs clockwise",
         true},
        Drawn}},
      {"rectangle", S::NoName, {}, "A rectangle.", {From, To, Drawn}},
      {"polygon",
       S::NoName,
       {},
       "A polygon.",
       {{"outline", "list of point", "", true}, Drawn}},
      {"disc", S::NoName, {}, "A disc.", {At, Radius, Drawn}},
      {"membrane",
       S::NoName,
       {},
       "A valve.",
       {At,
        {"length", "length", "along the flow", true},
        Width,
        {"turn", "number", "in degrees"}}},
      {"seat",
       S::NoName,
       {},
       "A round valve that is normally closed.",
       {At,
        Radius,
        {"gap", "length", "the wall across the flow, which runs along x",
         true}}},
      {"punch", S::OneName, {}, "A hole with its pad.", {At, Radius, On}},
      {"room", S::NoName, {}, "Keeps a space free.", {From, To}},
      {"overlap",
       S::NoName,
       {},
       "Lets the control layer lie on the flow layer, and close nothing.",
       {From, To}},
      {"pin",
       S::OneName,
       {},
       "Where a channel leaves.",
       {At,
        On,
        {"side", "`left`, `right`, `bottom`, `top`", "any by default"}}},
      {"expect",
       S::NoName,
       {},
       "What the part must have.",
       {{"wall", "length", "its thinnest wall"},
        {"flow", "whole number", "pieces"},
        {"control", "whole number", "pieces"},
        {"loops", "whole number", "of the flow layer"}}}};
  return Statements;
}

ArrayRef<StatementInfo> mfdc::circuitStatements() {
  static const StatementInfo Statements[] = {
      {"channels",
       StatementInfo::NoName,
       {},
       "Sets the widths of channels.",
       {{"flow", "length", ""}, {"control", "length", ""}}},
      {ConnectionWord,
       StatementInfo::Names,
       {},
       "A channel between pins.",
       {{"width", "length", ""}, {"valve", "name", "the part that closes it"}}},
      {"text",
       StatementInfo::Names,
       {},
       "Draws words in the mask.",
       {{"words", "text", "by default its name"},
        {"height", "length", "of its letters"},
        {"layer", "`flow`, `control`", "flow by default"}}},
      *findStatement(designStatements(), "bank"),
      *findStatement(designStatements(), "feed"),
      *findStatement(designStatements(), "program")};
  return Statements;
}

const StatementInfo *mfdc::findStatement(ArrayRef<StatementInfo> Among,
                                         StringRef Word) {
  const auto *Found =
      find_if(Among, [&](const StatementInfo &S) { return S.Word == Word; });
  return Found == Among.end() ? nullptr : Found;
}

void mfdc::printStatementList(raw_ostream &OS) {
  auto List = [&](ArrayRef<StatementInfo> Statements, StringRef Only) {
    for (const StatementInfo &S : Statements) {
      SmallVector<StringRef> In;
      for (auto [Kind, Word] : {std::pair(DesignKind::Chip, "chip"),
                                {DesignKind::TimedAssay, "assay"},
                                {DesignKind::BlackBoxes, "boxes"},
                                {DesignKind::ValveStates, "logic"}})
        if (S.In.contains(Kind))
          In.push_back(Word);
      OS << S.Word << '\t' << (Only.empty() ? join(In, ", ") : Only.str())
         << '\t' << S.Help << '\n';
      for (const AttributeInfo &A : S.Attributes)
        OS << '\t' << A.Name << '\t' << (A.IsRequired ? "required" : "") << '\t'
           << A.Value << '\t' << A.Help << '\n';
    }
  };
  List(designStatements(), "");
  List(circuitStatements(), "circuit");
  List(partStatements(), "part");
}
