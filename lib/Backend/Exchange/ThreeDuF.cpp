//===- ThreeDuF.cpp - ParchMint as 3DuF reads it --------------------------===//
//
// 3DuF takes a component's position as the origin of its own drawing, and turns
// it by `rotation`. Where a layer lists features, it draws those instead.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Mask.h"
#include "Backend/Backend.h"
#include "Backend/Exchange/Json.h"
#include "IR/Library/Part.h"
#include "Support/Slicing.h"
#include "Support/Stroke.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

namespace {
class ThreeDuFWriter {
public:
  explicit ThreeDuFWriter(AnalysisManager &Analyses);
  json::Value write();

private:
  /// 3DuF's y runs downwards. Black boxes came with such a y, and keep it.
  Point onScreen(Point P) const {
    return IsDrawn ? Point{P.X, D.Die->Y - P.Y} : P;
  }
  Rect onScreen(const Rect &B) const {
    return Rect::around({onScreen(B.Low), onScreen(B.High)});
  }
  std::vector<Polyline> onScreen(std::vector<Polyline> Paths) const;
  json::Object paramsOf(const Netlist::Component &C, std::string &Entity) const;
  json::Object paramsOf(const Netlist::Connection &C) const;
  json::Value describe(const Netlist::Component &C) const;
  json::Value describe(const Netlist::Connection &C) const;
  void addFeature(json::Array &Into, StringRef Macro, json::Object Params,
                  StringRef Owner);
  void addRects(json::Array &Into, const Region &Area);
  void addComponents(json::Array &Into, Layer On,
                     std::vector<Polygon> &Covered);
  void addConnections(json::Array &Into, Layer On,
                      std::vector<Polygon> &Covered);
  json::Array featuresOn(Layer On);

  AnalysisManager &Analyses;
  const Design &D;
  const bool IsDrawn;
  Netlist N;
  size_t Features = 0;
};
} // namespace

ThreeDuFWriter::ThreeDuFWriter(AnalysisManager &Analyses)
    : Analyses(Analyses), D(Analyses.design()),
      IsDrawn(D.kind() != DesignKind::BlackBoxes), N(netlistOf(Analyses)) {
  makeIdsUnique(N);
}

std::vector<Polyline>
ThreeDuFWriter::onScreen(std::vector<Polyline> Paths) const {
  for (Polyline &Path : Paths)
    for (Point &P : Path)
      P = onScreen(P);
  return Paths;
}

static json::Object rectangleParams(const Rect &B) {
  return json::Object{{"position", json::Array{toMicrometres(B.centre().X),
                                               toMicrometres(B.centre().Y)}},
                      {"width", toMicrometres(B.width())},
                      {"length", toMicrometres(B.height())},
                      {"cornerRadius", 0},
                      {"rotation", 0}};
}

/// Where the origin of 3DuF's unturned drawing lies from its port 1, unless
/// that is the middle of its first two ports or of all of it.
static std::optional<Point> originFromPort(StringRef Entity,
                                           const json::Object &Params) {
  auto Size = [&](StringRef Key) -> Length {
    return std::llround(Params.getNumber(Key).getValueOr(0) * Micrometre);
  };
  if (Entity == "MIXER" || Entity == "CURVED MIXER")
    return Point{-Size("bendLength") / 2 - Size("channelWidth"), 0};
  if (Entity == "LONG CELL TRAP")
    return Point{0, -Size("chamberLength") - Size("feedingChannelWidth") / 2};
  if (Entity == "GRADIENT GENERATOR")
    return Point{-Size("channelWidth") / 2, 0};
  if (Entity == "YTREE")
    return Point{0, Size("flowChannelWidth") / 2};
  if (Entity == "NOZZLE DROPLET GENERATOR")
    return Point{-Size("oilInputWidth") / 2, Size("waterInputWidth") / 2};
  if (Entity == "DROPLET SORTER")
    return Point{Size("inletLength"), 0};
  if (Entity == "DROPLET GENERATOR T")
    return Point{-Size("length") / 2, 0};
  if (is_contained(ArrayRef<StringRef>{"MUX", "MUX3D", "TREE", "TOROIDAL MIXER",
                                       "FILTER", "TRANSPOSER", "DROPLET MERGER",
                                       "DROPLET SPLITTER",
                                       "DROPLET GENERATOR FLOW FOCUS"},
                   Entity))
    return Point();
  return std::nullopt;
}

/// What 3DuF has no entity for becomes a port, a node, a valve or a rectangle.
json::Object ThreeDuFWriter::paramsOf(const Netlist::Component &C,
                                      std::string &Entity) const {
  const Rect Body = onScreen(C.Body);
  const MintType *Type = findMintType(C.Entity);
  if (!Type || Type->Part == "merger_junction") {
    json::Object Params = rectangleParams(Body);
    const bool IsPort =
        IsDrawn && !D.Boxes &&
        is_contained(
            ArrayRef<StringRef>{"Input", "Output", "Drive", "Waste", "Port"},
            C.Entity);
    Entity = IsPort     ? "PORT"
             : C.Closes ? "VALVE"
             : !D.Boxes && (C.Entity == "Switch" || C.Entity == "Junction")
                 ? "NODE"
                 : "REACTION CHAMBER";
    if (D.isCircuit())
      Params["standsFor"] = C.Entity;
    if (IsPort)
      Params["portRadius"] = toMicrometres(D.Deck.Pad / 2);
    return Params;
  }
  Entity = C.Entity;
  json::Object Params;
  addParams(C.Params, Params);
  double Degrees = IsDrawn ? 0
                           : Params.getNumber("rotation").getValueOr(0) +
                                 90 * C.QuarterTurns.value_or(0);
  if (IsDrawn && !C.Ports.empty() && C.Ports.front().Outward != Point()) {
    constexpr Point Steps[] = {{-1, 0}, {1, 0}, {0, 1}, {0, -1}};
    const Point Outward{C.Ports.front().Outward.X, -C.Ports.front().Outward.Y};
    for (unsigned Turns = 0; Turns != 4; ++Turns)
      Degrees =
          rotate(Steps[static_cast<size_t>(Type->FirstPort)], Turns) == Outward
              ? 90 * Turns
              : Degrees;
  } else if (IsDrawn && C.Closes) {
    // Unturned, a valve's length lies along y, and a seat's wall along x.
    const bool LiesAlongY = C.IsNormallyClosed ? false
                                               : Params.getNumber("length") >=
                                                     Params.getNumber("width");
    Degrees = LiesAlongY == (C.QuarterTurns.value_or(0) % 2 == 0) ? 0 : 90;
  }
  Point Origin = Body.centre();
  auto First =
      find_if(C.Ports, [](const Netlist::Port &P) { return P.Label == "1"; });
  if (const std::optional<Point> Offset = originFromPort(Entity, Params);
      Offset && First != C.Ports.end())
    Origin =
        onScreen(First->At) + rotate(*Offset, std::llround(Degrees / 90) & 3);
  else if (C.Ports.size() > 1 &&
           (Entity == "PICOINJECTOR" ||
            Entity == "DROPLET CAPACITANCE SENSOR" || Entity.find("PUMP") == 0))
    Origin = onScreen((C.Ports[0].At + C.Ports[1].At) / 2);
  else if (C.Ports.size() == 1 && IsDrawn)
    Origin = onScreen(C.Ports[0].At);
  Params["position"] = toJson(Origin);
  Params["rotation"] = std::fmod(Degrees, 360);
  return Params;
}

json::Object ThreeDuFWriter::paramsOf(const Netlist::Connection &C) const {
  json::Object Params{
      {"channelWidth", toMicrometres(C.Width)},
      {"connectionSpacing", toMicrometres(C.Width)},
      {"height", toMicrometres(C.On == Layer::Flow ? D.Deck.FlowHeight
                                                   : D.Deck.ControlHeight)}};
  addCourse(onScreen(C.Paths), Params);
  return Params;
}

json::Value ThreeDuFWriter::describe(const Netlist::Component &C) const {
  const Rect Body = onScreen(C.Body);
  std::string Entity;
  json::Object Params = paramsOf(C, Entity);
  Params["corner"] = toJson(Body.Low);
  json::Array Ports;
  for (const Netlist::Port &P : C.Ports)
    Ports.push_back(
        json::Object{{"label", P.Label},
                     {"layer", keyword(P.On).upper()},
                     {"x", unitsOf(onScreen(P.At).X) - unitsOf(Body.Low.X)},
                     {"y", unitsOf(onScreen(P.At).Y) - unitsOf(Body.Low.Y)}});
  return json::Object{
      {"id", C.Id},
      {"name", C.Name},
      {"entity", Entity},
      {"layers", json::Array{keyword(C.Closes ? Layer::Control : C.On)}},
      {"x-span", unitsOf(Body.High.X) - unitsOf(Body.Low.X)},
      {"y-span", unitsOf(Body.High.Y) - unitsOf(Body.Low.Y)},
      {"params", std::move(Params)},
      {"ports", std::move(Ports)}};
}

json::Value ThreeDuFWriter::describe(const Netlist::Connection &C) const {
  auto Target = [&](const Netlist::End &E) -> json::Value {
    return json::Object{{"component", N.Components[E.Of].Id},
                        {"port", N.Components[E.Of].Ports[E.Port].Label}};
  };
  json::Array Paths;
  for (auto [Sink, Path] : zip(C.Sinks, onScreen(C.Paths)))
    Paths.push_back(
        json::Object{{"source", Target(C.Source)},
                     {"sink", Target(Sink)},
                     {"wayPoints", json::Array(map_range(Path, toJson))}});
  return json::Object{{"id", C.Id},
                      {"name", C.Name},
                      {"entity", "CHANNEL"},
                      {"layer", keyword(C.On)},
                      {"source", Target(C.Source)},
                      {"sinks", json::Array(map_range(C.Sinks, Target))},
                      {"paths", std::move(Paths)},
                      {"params", paramsOf(C)}};
}

void ThreeDuFWriter::addFeature(json::Array &Into, StringRef Macro,
                                json::Object Params, StringRef Owner) {
  const std::string Id = "feature" + std::to_string(++Features);
  Into.push_back(json::Object{
      {"id", Id},
      {"name", Id},
      {"type", "XY"},
      {"macro", Macro},
      {"params", std::move(Params)},
      {"referenceID", Owner.empty() ? json::Value(nullptr) : Owner.str()}});
}

void ThreeDuFWriter::addRects(json::Array &Into, const Region &Area) {
  // What is thinner comes of rounding.
  constexpr Length Step = 25 * Micrometre, Thinnest = Micrometre / 10;
  for (const Rect &B : sliceIntoRects(Area, Step))
    if (std::min(B.width(), B.height()) > Thinnest)
      addFeature(Into, "Chamber", rectangleParams(onScreen(B)), "");
}

static Polygon outlineOf(Point A, Point B, Length Width) {
  const Point Side = rotate(B - A, 1) * (Width / 2) /
                     std::max<Length>(1, std::llround(distance(A, B)));
  return {A - Side, B - Side, B + Side, A + Side};
}

/// 3DuF would draw its own part for a component that has no feature, so all but
/// ports get a dot that their drawing covers.
void ThreeDuFWriter::addComponents(json::Array &Into, Layer On,
                                   std::vector<Polygon> &Covered) {
  for (const Netlist::Component &C : N.Components) {
    if ((C.Ports.empty() ? C.On : C.Ports.front().On) != On)
      continue;
    std::string Entity;
    json::Object Params = paramsOf(C, Entity);
    const Point At = C.Ports.empty() ? C.Body.centre() : C.Ports.front().At;
    if (Entity != "PORT") {
      addFeature(Into, "Chamber",
                 rectangleParams(onScreen(Rect::around(At, Micrometre / 2))),
                 C.Id);
      continue;
    }
    Covered.push_back(
        D.Boxes
            ? discOutline({}, std::llround(
                                  Params.getNumber("portRadius").getValueOr(0) *
                                  Micrometre))
            : padOutline(D.Deck));
    Transform{At}.apply(Covered.back());
    addFeature(Into, "Port", std::move(Params), C.Id);
  }
}

/// Leaves out each run that the mask narrows or cuts.
void ThreeDuFWriter::addConnections(json::Array &Into, Layer On,
                                    std::vector<Polygon> &Covered) {
  auto Own = make_filter_range(
      N.Connections, [&](const Netlist::Connection &C) { return C.On == On; });
  std::vector<Polygon> All;
  for (const Netlist::Connection &C : Own)
    for (const Polyline &Path : C.Paths)
      for (auto [A, B] : zip(Path, drop_begin(Path)))
        All.push_back(outlineOf(A, B, C.Width));
  const Region Excess = Region(All).subtract(Analyses.get<MergedLayers>()[On]);
  std::vector<Rect> Gaps;
  for (const Shape &S : Excess.shapes())
    if (S.area() > 100.0 * Micrometre * Micrometre)
      Gaps.push_back(S.Bounds.grown(-Micrometre));
  const RectIndex Index(Gaps);
  for (const Netlist::Connection &C : Own) {
    json::Object Params = paramsOf(C);
    json::Array Whole;
    for (const Polyline &Path : C.Paths)
      for (auto [A, B] : zip(Path, drop_begin(Path)))
        if (Index.touching(Rect::around({A, B}).grown(C.Width / 2)).empty()) {
          Covered.push_back(outlineOf(A, B, C.Width));
          Whole.push_back(
              json::Array{toJson(onScreen(A)), toJson(onScreen(B))});
        }
    Params["segments"] = std::move(Whole);
    addFeature(Into, "Connection", std::move(Params), C.Id);
  }
}

/// Ports and channels are 3DuF's own. All else is given as rectangles, since
/// 3DuF's parts have other outlines than mfdc's.
json::Array ThreeDuFWriter::featuresOn(Layer On) {
  json::Array Listed;
  std::vector<Polygon> Covered;
  addComponents(Listed, On, Covered);
  addConnections(Listed, On, Covered);
  addRects(Listed, Analyses.get<MergedLayers>()[On].subtract(Region(Covered)));
  return Listed;
}

json::Value ThreeDuFWriter::write() {
  json::Array Layers, Components, Connections, Valves;
  for (StringRef Name : {"flow", "control", "integration"}) {
    json::Object Fields{{"id", Name},
                        {"name", Name},
                        {"type", Name.upper()},
                        {"group", "0"},
                        {"params", json::Object()}};
    if (const std::optional<Layer> On = parseKeyword<Layer>(Name);
        IsDrawn && On) {
      Fields["features"] = featuresOn(*On);
    } else if (IsDrawn) {
      json::Array Electrodes;
      addRects(Electrodes, Region(Analyses.get<Mask>().Electrodes));
      Fields["features"] = std::move(Electrodes);
    }
    Layers.push_back(std::move(Fields));
  }
  for (const Netlist::Component &C : N.Components) {
    Components.push_back(describe(C));
    if (C.Closes)
      Valves.push_back(json::Object{
          {"componentid", C.Id},
          {"connectionid", N.Connections[*C.Closes].Id},
          {"type", C.IsNormallyClosed ? "NORMALLY_CLOSED" : "NORMALLY_OPEN"}});
  }
  for (const Netlist::Connection &C : N.Connections)
    Connections.push_back(describe(C));
  const int64_t Width = unitsOf(D.Die->X), Height = unitsOf(D.Die->Y);
  return json::Object{{"name", D.Name},
                      {"version", "1.2"},
                      {"params", json::Object{{"width", Width},
                                              {"length", Height},
                                              {"x-span", Width},
                                              {"y-span", Height},
                                              {CircuitMark, D.isCircuit()}}},
                      {"layers", std::move(Layers)},
                      {"components", std::move(Components)},
                      {"connections", std::move(Connections)},
                      {"valves", std::move(Valves)}};
}

void mfdc::writeThreeDuF(AnalysisManager &Analyses, raw_ostream &OS) {
  OS << formatv("{0:1}", ThreeDuFWriter(Analyses).write()) << '\n';
}
