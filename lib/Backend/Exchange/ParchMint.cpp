//===- ParchMint.cpp - ParchMint 1.2 with a layout in it ------------------===//
//
// A design that came from ParchMint is written as the document that it came
// from, with positions, turns and paths put in. Any other is described afresh.
//
//===----------------------------------------------------------------------===//

#include "Backend/Backend.h"
#include "Backend/Exchange/Json.h"
#include "IR/CarriedDesign.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace mfdc;

void mfdc::addParams(StringRef Params, json::Object &Into) {
  for (auto [Key, Text] : splitParams(Params))
    if (double Value = 0; Key != "text" && to_float(Text, Value))
      Into.try_emplace(Key.str(), Value);
    else
      Into.try_emplace(Key.str(), join(split(Text, '_'), " "));
}

void mfdc::addCourse(ArrayRef<Polyline> Paths, json::Object &Params) {
  const Polyline &First = Paths.front();
  json::Array Segments;
  for (const Polyline &Path : Paths)
    for (auto [A, B] : zip(Path, drop_begin(Path)))
      if (json::Value Next = json::Array{toJson(A), toJson(B)};
          !is_contained(Segments, Next))
        Segments.push_back(std::move(Next));
  Params["start"] =
      json::Array{"Point", unitsOf(First.front().X), unitsOf(First.front().Y)};
  Params["end"] = toJson(First.back());
  Params["wayPoints"] = json::Array(map_range(First, toJson));
  Params["segments"] = std::move(Segments);
}

void mfdc::makeIdsUnique(Netlist &N) {
  StringSet<> Taken;
  auto ForEach = [&](auto Visit) {
    for_each(N.Components, Visit);
    for_each(N.Connections, Visit);
  };
  ForEach([&](auto &Item) { Taken.insert(Item.Id); });
  ForEach([&](auto &Item) {
    for (int Count = 1; Item.Id.empty(); ++Count)
      if (std::string Id =
              Item.Name + (Count == 1 ? "" : "_" + std::to_string(Count));
          Taken.insert(Id).second)
        Item.Id = std::move(Id);
  });
}

namespace {
/// Finds the objects of the document by their ids, and adds those it lacks.
class Document {
public:
  /// Read is the JSON that the design came from, if it did.
  Document(const Design &D, const Netlist &N, StringRef Read);

  void add(const Netlist::Component &C);
  void add(const Netlist::Connection &C);
  void write(raw_ostream &OS) {
    carryIfWoven(D, Root);
    OS << formatv("{0:2}", json::Value(std::move(Root))) << '\n';
  }

private:
  json::Object &item(StringRef List, StringRef Id);
  std::string layerId(Layer On);
  void setPorts(const Netlist::Component &C, json::Array &Ports);
  json::Object setEnd(json::Object &Target, const Netlist::End &E);

  const Design &D;
  const Netlist &N;
  json::Object Root;
  StringMap<StringMap<size_t>> Positions;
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

static void completeLayer(json::Object &Fields) {
  const std::string Id = Fields.getString("id").getValueOr("").str();
  Fields.try_emplace("name", Id);
  Fields.try_emplace(
      "type",
      Fields.getString("name").getValueOr("").contains_insensitive("control") ||
              Id == keyword(Layer::Select)
          ? "CONTROL"
          : "FLOW");
  Fields.try_emplace("group", "0");
  objectIn(Fields, "params");
}

Document::Document(const Design &D, const Netlist &N, StringRef Read)
    : D(D), N(N) {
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
          completeLayer(*Fields);
      }
  // pyparchmint reads the spans, and 3DuF the width and the length.
  json::Object &Params = objectIn(Root, "params");
  if (D.isCircuit())
    Params[CircuitMark] = true;
  for (auto [Span, Side, Size] : {std::tuple("x-span", "width", D.Die->X),
                                  std::tuple("y-span", "length", D.Die->Y)}) {
    const double Given = Params.getNumber(Span).getValueOr(
        Params.getNumber(Side).getValueOr(static_cast<double>(unitsOf(Size))));
    Params.try_emplace(Span, Given);
    Params.try_emplace(Side, Given);
  }
}

json::Object &Document::item(StringRef List, StringRef Id) {
  json::Array &Items = arrayIn(Root, List);
  auto [It, IsNew] = Positions[List].try_emplace(Id, Items.size());
  if (IsNew)
    Items.push_back(json::Object{{"id", Id.str()}});
  return *Items[It->second].getAsObject();
}

std::string Document::layerId(Layer On) {
  completeLayer(item("layers", keyword(On)));
  return keyword(On).str();
}

/// Ports that were read at one point move together.
void Document::setPorts(const Netlist::Component &C, json::Array &Ports) {
  auto PlaceOf = [](const json::Value &Port) {
    const json::Object *Fields = Port.getAsObject();
    return Fields ? std::pair(Fields->getInteger("x"), Fields->getInteger("y"))
                  : std::pair<Optional<int64_t>, Optional<int64_t>>();
  };
  const json::Array Before = Ports;
  for (const Netlist::Port &P : C.Ports) {
    json::Object &Own = itemWith(Ports, "label", P.Label);
    if (!Own.getString("layer"))
      Own["layer"] = layerId(P.On);
    const size_t Index = find_if(Ports,
                                 [&](const json::Value &Each) {
                                   return Each.getAsObject() == &Own;
                                 }) -
                         Ports.begin();
    for (size_t I = 0; I != Ports.size(); ++I)
      if (json::Object *Fields = Ports[I].getAsObject();
          I == Index || (Fields && std::max(I, Index) < Before.size() &&
                         PlaceOf(Before[I]) == PlaceOf(Before[Index]))) {
        (*Fields)["x"] = unitsOf(P.At.X) - unitsOf(C.Body.Low.X);
        (*Fields)["y"] = unitsOf(P.At.Y) - unitsOf(C.Body.Low.Y);
      }
  }
}

void Document::add(const Netlist::Component &C) {
  json::Object &Fields = item("components", C.Id);
  Fields.try_emplace("name", C.Name);
  Fields.try_emplace("entity", C.Entity);
  if (!Fields.getArray("layers"))
    Fields["layers"] = json::Array{layerId(C.On)};
  setPorts(C, arrayIn(Fields, "ports"));
  Fields["x-span"] = unitsOf(C.Body.High.X) - unitsOf(C.Body.Low.X);
  Fields["y-span"] = unitsOf(C.Body.High.Y) - unitsOf(C.Body.Low.Y);
  json::Object &Params = objectIn(Fields, "params");
  addParams(C.Params, Params);
  Params["position"] = toJson(C.Body.Low);
  if (C.QuarterTurns)
    Params["turned"] = (Params.getInteger("turned").getValueOr(0) % 360 +
                        90 * static_cast<int64_t>(*C.QuarterTurns)) %
                       360;
  if (!C.Closes)
    return;
  const json::Object *Types = Root.getObject("valveTypeMap");
  const bool IsClosed =
      C.IsNormallyClosed ||
      (Types && Types->getString(C.Id) == StringRef("NORMALLY_CLOSED"));
  json::Object &Valve = itemWith(arrayIn(Root, "valves"), "componentid", C.Id);
  Valve["connectionid"] = N.Connections[*C.Closes].Id;
  Valve.try_emplace("type", IsClosed ? "NORMALLY_CLOSED" : "NORMALLY_OPEN");
}

/// An end keeps its own label, of several that one port may have.
json::Object Document::setEnd(json::Object &Target, const Netlist::End &E) {
  const Netlist::Component &C = N.Components[E.Of];
  std::string Label = C.Ports[E.Port].Label;
  for (const json::Value &Port : arrayIn(item("components", C.Id), "ports"))
    if (Port.getAsObject() && Target.getString("port") &&
        Port.getAsObject()->getString("label") == Target.getString("port"))
      Label = Target.getString("port")->str();
  Target["component"] = C.Id;
  Target["port"] = Label;
  return json::Object{{"component", C.Id}, {"port", Label}};
}

void Document::add(const Netlist::Connection &C) {
  json::Object &Fields = item("connections", C.Id);
  Fields.try_emplace("name", C.Name);
  Fields.try_emplace("entity", "CHANNEL");
  if (!Fields.getString("layer"))
    Fields["layer"] = layerId(C.On);
  json::Object &Params = objectIn(Fields, "params");
  if (D.hasUnit())
    Params.try_emplace("channelWidth", toMicrometres(C.Width));
  if (C.StatedLength)
    Params["length"] = toMicrometres(*C.StatedLength);
  addCourse(C.Paths, Params);
  json::Array Paths;
  for (size_t I = 0; I != C.Sinks.size(); ++I) {
    json::Object Path{
        {"source", setEnd(objectIn(Fields, "source"), C.Source)},
        {"wayPoints", json::Array(map_range(C.Paths[I], toJson))}};
    json::Array &Sinks = arrayIn(Fields, "sinks");
    if (I == Sinks.size())
      Sinks.push_back(nullptr);
    if (!Sinks[I].getAsObject())
      Sinks[I] = json::Object();
    Path["sink"] = setEnd(*Sinks[I].getAsObject(), C.Sinks[I]);
    Paths.push_back(std::move(Path));
  }
  Fields["paths"] = std::move(Paths);
}

void mfdc::writeParchMint(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  Netlist N = netlistOf(Analyses);
  makeIdsUnique(N);
  Document Doc(D, N, D.Boxes ? StringRef(D.boxes().Source) : "");
  for (const Netlist::Component &C : N.Components)
    Doc.add(C);
  for (const Netlist::Connection &C : N.Connections)
    Doc.add(C);
  Doc.write(OS);
}
