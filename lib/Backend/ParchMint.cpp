//===- ParchMint.cpp - ParchMint 1.2 with a layout in it ------------------===//
//
// A design that came from ParchMint is written as the document that it came
// from, with positions, turns and paths put in. Any other is described afresh.
//
//===----------------------------------------------------------------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/ControlPaths.h"
#include "Analysis/Mask.h"
#include "Backend/Backend.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using namespace mfdc;

static int64_t units(Length L) {
  return divideUp(L - Micrometre / 2, Micrometre);
}
static json::Value toJson(Point P) {
  return json::Array{units(P.X), units(P.Y)};
}
static std::string layerId(Layer L) { return keyword(L).str(); }

namespace {
/// Finds the objects of the document by their ids, and adds those it lacks.
class Document {
public:
  /// Read is the JSON that the design came from, if it did.
  Document(const Design &D, StringRef Read);

  json::Object &component(StringRef Id, const Module &M, const Rect &Body,
                          Layer On);
  void setPort(json::Object &Component, const Rect &Body, StringRef Label,
               Point At, Layer On);
  json::Object &connection(StringRef Id, StringRef Name, Layer On);
  void addValve(StringRef Component, StringRef Connection);
  json::Object &item(StringRef List, StringRef Id);
  void write(raw_ostream &OS) {
    OS << formatv("{0:2}", json::Value(std::move(Root))) << '\n';
  }

private:
  std::string idOf(Layer On);

  json::Object Root;
  StringMap<StringMap<size_t>> Positions;
};

struct End {
  std::string Component, Port;
};
} // namespace

/// The member as an object or an array, in place of whatever else it was.
static json::Object &objectIn(json::Object &Parent, StringRef Key) {
  if (!Parent.getObject(Key))
    Parent[Key.str()] = json::Object();
  return *Parent.getObject(Key);
}

static json::Array &arrayIn(json::Object &Parent, StringRef Key) {
  if (!Parent.getArray(Key))
    Parent[Key.str()] = json::Array();
  return *Parent.getArray(Key);
}

static json::Object &itemWith(json::Array &List, StringRef Key,
                              StringRef Value) {
  for (json::Value &Item : List)
    if (Item.getAsObject() && Item.getAsObject()->getString(Key) == Value)
      return *Item.getAsObject();
  List.push_back(json::Object{{Key.str(), Value.str()}});
  return *List.back().getAsObject();
}

Document::Document(const Design &D, StringRef Read) {
  if (Expected<json::Value> Source = json::parse(Read); !Source)
    consumeError(Source.takeError());
  else if (Source->getAsObject())
    Root = std::move(*Source->getAsObject());
  Root.try_emplace("name", D.Name);
  Root["version"] = "1.2";
  for (StringRef List : {"layers", "components", "connections", "valves"})
    for (const auto &Item : enumerate(arrayIn(Root, List)))
      if (json::Object *Fields = Item.value().getAsObject()) {
        Positions[List][Fields->getString("id").getValueOr("")] = Item.index();
        if (List == "layers")
          Fields->try_emplace("name",
                              Fields->getString("id").getValueOr("").str());
      }
}

json::Object &Document::item(StringRef List, StringRef Id) {
  json::Array &Items = arrayIn(Root, List);
  auto [It, IsNew] = Positions[List].try_emplace(Id, Items.size());
  if (IsNew)
    Items.push_back(json::Object{{"id", Id.str()}});
  return *Items[It->second].getAsObject();
}

std::string Document::idOf(Layer On) {
  json::Object &Added = item("layers", layerId(On));
  Added.try_emplace("name", layerId(On));
  Added.try_emplace("type", keyword(On).upper());
  return layerId(On);
}

json::Object &Document::component(StringRef Id, const Module &M,
                                  const Rect &Body, Layer On) {
  json::Object &C = item("components", Id);
  std::string Entity = M.Kind == ModuleKind::Inlet     ? "Input"
                       : M.Kind == ModuleKind::Outlet  ? "Output"
                       : M.Kind == ModuleKind::Chamber ? "Storage"
                       : M.Kind == ModuleKind::Box
                           ? M.Black.Entity
                           : keyword(M.Kind).take_front().upper() +
                                 keyword(M.Kind).drop_front().str();
  C.try_emplace("name", M.Name);
  C.try_emplace("entity", Entity);
  if (!C.getArray("layers"))
    C["layers"] = json::Array{idOf(On)};
  arrayIn(C, "ports");
  C["x-span"] = units(Body.High.X) - units(Body.Low.X);
  C["y-span"] = units(Body.High.Y) - units(Body.Low.Y);
  json::Object &Params = objectIn(C, "params");
  Params["position"] = toJson(Body.Low);
  if (M.Place)
    Params["turned"] = (Params.getInteger("turned").getValueOr(0) % 360 +
                        90 * M.Place->QuarterTurns) %
                       360;
  return C;
}

void Document::setPort(json::Object &Component, const Rect &Body,
                       StringRef Label, Point At, Layer On) {
  json::Object &Port = itemWith(arrayIn(Component, "ports"), "label", Label);
  Port["x"] = units(At.X) - units(Body.Low.X);
  Port["y"] = units(At.Y) - units(Body.Low.Y);
  if (!Port.getString("layer"))
    Port["layer"] = idOf(On);
}

json::Object &Document::connection(StringRef Id, StringRef Name, Layer On) {
  json::Object &C = item("connections", Id);
  C.try_emplace("name", Name.str());
  if (!C.getString("layer"))
    C["layer"] = idOf(On);
  C["paths"] = json::Array();
  return C;
}

void Document::addValve(StringRef Component, StringRef Connection) {
  json::Object &Valve =
      itemWith(arrayIn(Root, "valves"), "componentid", Component);
  Valve["connectionid"] = Connection.str();
  const json::Object *Types = Root.getObject("valveTypeMap");
  Valve.try_emplace("type", Types && Types->getString(Component) ==
                                         StringRef("NORMALLY_CLOSED")
                                ? "NORMALLY_CLOSED"
                                : "NORMALLY_OPEN");
}

/// Sets the connection's source and its sink of this number, and adds a path.
static void addPath(json::Object &Connection, size_t Sink, const End &From,
                    const End &To, ArrayRef<Point> Points) {
  auto Fill = [](json::Object &Target, const End &E) {
    Target["component"] = E.Component;
    Target["port"] = E.Port;
    return json::Object{{"component", E.Component}, {"port", E.Port}};
  };
  json::Array &Sinks = arrayIn(Connection, "sinks");
  if (Sink == Sinks.size())
    Sinks.push_back(nullptr);
  if (!Sinks[Sink].getAsObject())
    Sinks[Sink] = json::Object();
  json::Object Path{{"sink", Fill(*Sinks[Sink].getAsObject(), To)},
                    {"wayPoints", json::Array(map_range(Points, toJson))}};
  Path["source"] = Fill(objectIn(Connection, "source"), From);
  arrayIn(Connection, "paths").push_back(std::move(Path));
}

static void describeBoxes(AnalysisManager &Analyses, Document &Doc) {
  const Design &D = Analyses.design();
  auto IdOf = [](const std::string &Id, const std::string &Name) {
    return Id.empty() ? Name : Id;
  };
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    const Part &P = Analyses.get<PartSet>()[Id];
    if (M.isJunction())
      continue;
    json::Object &C =
        Doc.component(IdOf(M.Black.Id, M.Name), M, P.Solid, Layer::Flow);
    for (const BoxPin &Each : P.Pins)
      if (Each.Of.port() < M.Black.Ports.size())
        Doc.setPort(C, P.Solid, M.Black.Ports[Each.Of.port()].Label,
                    Each.Lead.front(), M.Black.Ports[Each.Of.port()].On);
    if (M.Black.Closes.isValid())
      Doc.addValve(IdOf(M.Black.Id, M.Name),
                   IdOf(D.boxes().Nets[M.Black.Closes].Id,
                        D.boxes().Nets[M.Black.Closes].Name));
  }
  auto EndOf = [&](const Endpoint &E) {
    const Module &M = D.Modules[E.Node];
    return End{IdOf(M.Black.Id, M.Name), M.Black.Ports[E.At.port()].Label};
  };
  for (const Net &N : D.boxes().Nets) {
    json::Object &C = Doc.connection(IdOf(N.Id, N.Name), N.Name, N.On);
    if (D.boxes().HasUnit)
      objectIn(C, "params").try_emplace("channelWidth", toMicrometres(N.Width));
    for (size_t Sink = 0; Sink != N.Ways.size(); ++Sink) {
      auto Legs = D.legsOf(N.Ways[Sink]);
      addPath(C, Sink, EndOf(Legs.front().first), EndOf(Legs.back().second),
              Analyses.get<BoxChannels>().path(D, N.Ways[Sink]));
    }
  }
}

/// A module's ports are named after its channels and its valves.
static void describeFlowLayer(const Design &D, const PartSet &Parts,
                              Document &Doc, Table<Rect, Module> &Bodies) {
  for (ModuleId M : D.Modules.ids()) {
    Rect Body = Rect::around(Parts[M].Body);
    for (const Polyline &Line : Parts[M].Flow)
      Body.include(Rect::around(Line).grown(D.Deck.FlowWidth / 2));
    Body.include(
        Rect::around(D.Modules[M].Place->Offset, D.Deck.FlowWidth / 2));
    Doc.component(D.Modules[M].Name, D.Modules[M], Bodies.emplace_back(Body),
                  Layer::Flow);
  }
  for (const Channel &C : D.Channels) {
    auto EndAt = [&](ModuleId M, Point At) {
      const Module &Own = D.Modules[M];
      End E{Own.Name, Own.isDevice()   ? (M == C.To.Node ? "in" : "out")
                      : Own.isSwitch() ? C.Name
                                       : "1"};
      Doc.setPort(Doc.item("components", Own.Name), Bodies[M], E.Port, At,
                  Layer::Flow);
      return E;
    };
    End From = EndAt(C.From.Node, C.Route.front()),
        To = EndAt(C.To.Node, C.Route.back());
    json::Object &Connection = Doc.connection(C.Name, C.Name, Layer::Flow);
    objectIn(Connection, "params")["channelWidth"] =
        toMicrometres(D.Deck.FlowWidth);
    addPath(Connection, 0, From, To, C.Route);
  }
}

static void describeControlLayer(const Design &D, const PartSet &Parts,
                                 Document &Doc,
                                 const Table<Rect, Module> &Bodies) {
  auto AddPart = [&](const std::string &Name, const char *Entity,
                     const Rect &Body) {
    Module M;
    M.Name = Name;
    M.Kind = ModuleKind::Box;
    M.Black.Entity = Entity;
    Doc.setPort(Doc.component(Name, M, Body, Layer::Control), Body, "1",
                Body.centre(), Layer::Control);
    return End{Name, "1"};
  };
  for (const Valve &V : D.Valves)
    Doc.addValve(V.Name, D.Channels[V.On].Name);
  for (const ControlNet &Net : D.Controls) {
    End Inlet =
        AddPart(Net.Name, "Port", Rect::around(*Net.Punch, D.Deck.Pad / 2));
    for (size_t Sink = 0; Sink != Net.Valves.size(); ++Sink) {
      const ValveRef &V = Net.Valves[Sink];
      const Membrane &First = Parts.actuators().at(V).Valves.front();
      End To = V.Owner.isValid()
                   ? End{D.Modules[V.Owner].Name, V.Name + "_valve"}
                   : AddPart(V.Name, "Valve", membraneRect(First, D.Deck));
      if (V.Owner.isValid())
        Doc.setPort(Doc.item("components", To.Component), Bodies[V.Owner],
                    To.Port, First.At, Layer::Control);
      json::Object &Connection =
          Sink == 0 ? Doc.connection(Net.Name + ".line", Net.Name + ".line",
                                     Layer::Control)
                    : Doc.item("connections", Net.Name + ".line");
      objectIn(Connection, "params")["channelWidth"] =
          toMicrometres(D.Deck.ControlWidth);
      addPath(Connection, Sink, Inlet, To,
              controlPath(Net, V, Parts, D.pitch()));
    }
  }
}

void mfdc::writeParchMint(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  const bool HasBoxes = kinds::Boxes.contains(D.kind());
  Document Doc(D, HasBoxes ? StringRef(D.boxes().Source) : "");
  if (HasBoxes) {
    describeBoxes(Analyses, Doc);
  } else {
    Table<Rect, Module> Bodies;
    describeFlowLayer(D, Analyses.get<PartSet>(), Doc, Bodies);
    describeControlLayer(D, Analyses.get<PartSet>(), Doc, Bodies);
  }
  Doc.write(OS);
}
