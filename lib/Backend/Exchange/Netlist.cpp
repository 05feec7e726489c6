//===- Netlist.cpp - A design in other tools' terms -----------------------===//

#include "Backend/Exchange/Netlist.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/ControlPaths.h"
#include "Analysis/Mask.h"
#include "IR/Library/Meander.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

Netlist::End Netlist::endAt(size_t Of, const Port &P) {
  std::vector<Port> &Ports = Components[Of].Ports;
  const size_t Index =
      find_if(Ports, [&](const Port &Old) { return Old.Label == P.Label; }) -
      Ports.begin();
  if (Index == Ports.size())
    Ports.push_back(P);
  return {Of, Index};
}

namespace {
/// Takes banks apart, and joins the halves of each channel of a stated length.
class BoxLister {
public:
  explicit BoxLister(AnalysisManager &Analyses)
      : Analyses(Analyses), D(Analyses.design()),
        Parts(Analyses.get<PartSet>()) {}
  Netlist run();

private:
  void addPart(ModuleId Box, const BankMember &Own, StringRef Prefix);
  void addBox(ModuleId Box);
  void addNet(NetId Id);

  AnalysisManager &Analyses;
  const Design &D;
  const PartSet &Parts;
  Netlist Result;
  std::map<std::pair<ModuleId, unsigned>, Netlist::End> EndOfPort;
  std::map<ModuleId, size_t> ComponentOf;
  /// The connection that has come as far as each meander.
  std::map<ModuleId, size_t> Unfinished;
};
} // namespace

/// MINT gives a tree's size as its inlets and outlets.
static std::string withSpan(StringRef Params) {
  std::vector<std::string> Items;
  for (auto [Key, Value] : splitParams(Params))
    Items.push_back((Key == "leaves"    ? "in=1 out"
                     : Key == "inlets"  ? "in"
                     : Key == "outlets" ? "out"
                                        : Key)
                        .str() +
                    "=" + Value.str());
  return join(Items, " ");
}

void BoxLister::addPart(ModuleId Box, const BankMember &Own, StringRef Prefix) {
  const Module &M = D.Modules[Box];
  const Transform Frame = frameOf(M, Parts[Box]);
  std::vector<unsigned> Indices;
  std::vector<BoxPort> Pins;
  for (unsigned I = 0; I != M.Black.Ports.size(); ++I)
    if (StringRef Label = M.Black.Ports[I].Label;
        Label.consume_front(Prefix) &&
        (Prefix.empty() || !Label.contains('.'))) {
      Indices.push_back(I);
      Pins.push_back(M.Black.Ports[I]);
    }
  const MintType *Type = mintTypeOfPart(Own.Part);
  Netlist::Component C{Own.Name, Prefix.empty() ? M.Black.Id : "",
                       Type ? Type->Name.str() : Own.Entity,
                       Type ? withSpan(Own.Params) : Own.Params,
                       Frame(Rect{Own.At, Own.At + Own.Size})};
  C.QuarterTurns = Frame.QuarterTurns;
  C.IsNormallyClosed = M.Black.has(FigureKind::Seat);
  C.Loc = M.Loc;
  if (Prefix.empty()) {
    C.IsUpright = M.Black.IsUpright;
    C.Rotation = M.Black.Rotation;
  }
  if (M.Black.isDrawn()) {
    if (Prefix.empty())
      C.Body.include(Frame(M.Black.drawnBounds()));
    // A node has no size of its own, and ParchMint wants one.
    C.Body.include(Rect::around(C.Body.centre(), Micrometre));
    if (Pins.empty() ? !M.Black.has(FigureKind::Flow)
                     : all_of(Pins, [](const BoxPort &P) {
                         return P.On == Layer::Control;
                       }))
      C.On = Layer::Control;
  }
  for (unsigned Pin : Numbering::of3DuF(Own.Part).pins(Own.Part, Pins)) {
    const BoxPort &P = Pins[Pin];
    EndOfPort[{Box, Indices[Pin]}] = {Result.Components.size(), C.Ports.size()};
    C.Ports.push_back(
        {M.Black.isDrawn() || D.isCircuit() ? std::to_string(C.Ports.size() + 1)
                                            : P.Label,
         Frame(P.At), P.On, stepTowards(Frame(P.inside()), Frame(P.At))});
  }
  ComponentOf[Box] = Result.Components.size();
  Result.Components.push_back(std::move(C));
}

void BoxLister::addBox(ModuleId Box) {
  const Module &M = D.Modules[Box];
  ArrayRef<BankMember> Members = M.Black.Members;
  if (Members.empty())
    return addPart(Box,
                   {M.Name,
                    M.Black.Entity,
                    M.Black.Part,
                    M.Black.Params,
                    {},
                    {M.Width, M.Height}},
                   "");
  Netlist::Row Bank{{}, 0, M.Black.IsUpright};
  for (const BankMember &Each : Members) {
    Bank.Members.push_back(Result.Components.size());
    addPart(Box, Each, Each.Name + ".");
  }
  if (Members.size() > 1) {
    Bank.Pitch = std::abs(Members[0].At.Y + Members[0].Size.Y / 2 -
                          Members[1].At.Y - Members[1].Size.Y / 2);
    Result.Banks.push_back(std::move(Bank));
  }
}

void BoxLister::addNet(NetId Id) {
  const Net &N = D.boxes().Nets[Id];
  const BoxChannels &Routed = Analyses.get<BoxChannels>();
  auto EndOf = [&](const Endpoint &E) {
    return EndOfPort[{E.Node, E.At.port()}];
  };
  const ModuleId From = N.Ends.front().Box;
  size_t Index = Result.Connections.size();
  Polyline Before;
  if (Unfinished.count(From)) {
    Netlist::Connection &C = Result.Connections[Index = Unfinished[From]];
    const Meander Bends = *Meander::of(D.Modules[From].Black);
    Polyline Line = Bends.line(Bends.Total - Routed.lengthAround(D, From));
    frameOf(D.Modules[From], Parts[From]).apply(Line);
    append_range(Before = C.Paths.front(), Line);
    C.Paths.clear();
    C.Sinks.clear();
    C.StatedLength = Bends.Total;
  } else {
    Result.Connections.push_back(
        {N.Name, N.Id, N.On, N.Width,
         EndOf(D.legsOf(N.Ways.front()).front().first)});
  }
  for (const std::vector<ChannelId> &Way : N.Ways) {
    Polyline Path = Before;
    append_range(Path, Routed.path(D, Way));
    Result.Connections[Index].Sinks.push_back(
        EndOf(D.legsOf(Way).back().second));
    Result.Connections[Index].Paths.push_back(simplify(Path));
  }
  if (!ComponentOf.count(N.Ends.back().Box))
    Unfinished[N.Ends.back().Box] = Index;
  for (auto [Box, Component] : ComponentOf)
    if (D.Modules[Box].Black.Closes == Id)
      Result.Components[Component].Closes = Index;
}

Netlist BoxLister::run() {
  for (ModuleId Box : D.Modules.ids())
    if (!D.Modules[Box].isJunction() && !Meander::of(D.Modules[Box].Black))
      addBox(Box);
  for (NetId Id : D.boxes().Nets.ids())
    addNet(Id);
  return std::move(Result);
}

static std::string entityOf(const Module &M) {
  return M.Kind == ModuleKind::Inlet    ? "Input"
         : M.Kind == ModuleKind::Outlet ? "Output"
         : M.Kind == ModuleKind::Chamber
             ? "Storage"
             : keyword(M.Kind).take_front().upper() +
                   keyword(M.Kind).drop_front().str();
}

/// A module's ports are named after its channels and its valves.
static void listFlowLayer(const Design &D, const PartSet &Parts,
                          Netlist &Result) {
  for (ModuleId M : D.Modules.ids()) {
    const Module &Own = D.Modules[M];
    Rect Body = Rect::around(Parts[M].Body);
    for (const Polyline &Line : Parts[M].Flow)
      Body.include(Rect::around(Line).grown(D.Deck.FlowWidth / 2));
    Body.include(Rect::around(Own.Place->Offset, D.Deck.FlowWidth / 2));
    for (const Actuator &Each : Parts[M].Actuators)
      Body.include(Rect::around(Each.entry(), D.Deck.ControlWidth / 2));
    Result.Components.push_back({Own.Name,
                                 "",
                                 entityOf(Own),
                                 "",
                                 Body,
                                 Layer::Flow,
                                 {},
                                 Own.Place->QuarterTurns});
  }
  for (const Channel &C : D.Channels) {
    auto EndAt = [&](ModuleId M, Point At) {
      const Module &Own = D.Modules[M];
      return Result.endAt(M.index(),
                          {Own.isDevice()   ? (M == C.To.Node ? "in" : "out")
                           : Own.isSwitch() ? C.Name
                                            : "1",
                           At, Layer::Flow});
    };
    const Netlist::End From = EndAt(C.From.Node, C.Route.front()),
                       To = EndAt(C.To.Node, C.Route.back());
    Result.Connections.push_back(
        {C.Name, "", Layer::Flow, D.Deck.FlowWidth, From, {To}, {C.Route}});
  }
}

/// One component, with a port for each of its punches. Its own channels and
/// valves are not listed.
static void listMultiplexer(const Design &D, const MultiplexerLayout &Layout,
                            Netlist &Result) {
  Netlist::Component &Own = Result.Components.emplace_back(Netlist::Component{
      NameGenerator(D, "multiplexer").nextOrPlain(), "", "Control multiplexer",
      "", Layout.Bounds, Layer::Control});
  Own.Ports.push_back({D.Logic->Core, Layout.CorePunch, Layer::Control});
  for (const MultiplexerLayout::Line &Line : Layout.Lines)
    if (Line.Punch)
      Own.Ports.push_back({Line.Name, *Line.Punch, Layer::Select});
  for (const ControlNet &Net : D.Controls)
    Own.Body.include(*Net.Exit);
}

static void listControlLayer(const Design &D, const PartSet &Parts,
                             Netlist &Result) {
  const size_t Multiplexer = D.Modules.size();
  auto AddPart = [&](const std::string &Name, const char *Entity,
                     const Rect &Body) {
    Result.Components.push_back({Name, "", Entity, "", Body, Layer::Control});
    return Result.endAt(Result.Components.size() - 1,
                        {"1", Body.centre(), Layer::Control});
  };
  for (const ControlNet &Net : D.Controls) {
    std::vector<Netlist::Connection> Bands;
    for (Point Punch : Net.punches()) {
      const std::string Name = Net.nameOfPunch(Bands.size());
      Bands.push_back(
          {Name + ".line", "", Layer::Control, D.Deck.ControlWidth,
           AddPart(Name, "Port", Rect::around(Punch, D.Deck.Pad / 2))});
    }
    if (Net.Exit)
      Bands.push_back(
          {Net.Name + ".line", "", Layer::Control, D.Deck.ControlWidth,
           Result.endAt(Multiplexer,
                        {Net.Name + ".exit", *Net.Exit, Layer::Control})});
    const ControlPaths Paths(Net, D.pitch());
    for (const ValveRef &V : Net.Valves) {
      const Actuator &Own = Parts.actuators().at(V);
      Netlist::Connection &Line = Bands[Paths.bandOf(Own)];
      Line.Sinks.push_back(
          V.Owner.isValid()
              ? Result.endAt(V.Owner.index(),
                             {V.Name + "_valve", Own.entry(), Layer::Control})
              : AddPart(V.Name, "Valve",
                        membraneRect(Own.Valves.front(), D.Deck)));
      Line.Paths.push_back(Paths.to(Own));
      if (!V.Owner.isValid())
        Result.Components.back().Closes =
            find_if(D.Valves, [&](const Valve &Each) {
              return Each.Name == V.Name;
            })->On.index();
    }
    append_range(Result.Connections, Bands);
  }
}

Netlist mfdc::netlistOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  if (D.Boxes)
    return BoxLister(Analyses).run();
  Netlist Result;
  listFlowLayer(D, Analyses.get<PartSet>(), Result);
  if (D.hasMultiplexer())
    listMultiplexer(D, Analyses.get<MultiplexerLayout>(), Result);
  listControlLayer(D, Analyses.get<PartSet>(), Result);
  return Result;
}
