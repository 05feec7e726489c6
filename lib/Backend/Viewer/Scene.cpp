//===- Scene.cpp - What the viewer is given -------------------------------===//

#include "Backend/Viewer/Scene.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/ControlTracks.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Sites.h"
#include "Backend/Kinds/KindOutput.h"
#include "Backend/PlateMap.h"
#include "IR/KindStructure.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "IR/Library/PlateLayout.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

std::string mfdc::pathOf(ArrayRef<Point> Line, bool IsClosed) {
  // A tenth of a micrometre is finer than anything that shows.
  constexpr Length Grain = Micrometre / 10;
  std::string Path;
  Point Last;
  for (Point Exact : Line) {
    Point Here = Exact / Grain * Grain, By = Here - std::exchange(Last, Here);
    const std::string X = formatMicrometres(By.X), Y = formatMicrometres(-By.Y);
    if (Path.empty() || (By.X != 0 && By.Y != 0))
      Path += (Twine(Path.empty() ? "M" : "l") + X + " " + Y).str();
    else
      Path.append(By.Y == 0 ? "h" : "v").append(By.Y == 0 ? X : Y);
  }
  return IsClosed ? Path + "z" : Path;
}

std::string mfdc::pathOf(const Shape &S) {
  std::string Path = pathOf(S.Outer, /*IsClosed=*/true);
  for (const Polygon &Hole : S.Holes)
    Path += pathOf(Hole, /*IsClosed=*/true);
  return Path;
}

static json::Value pointOf(Point P) {
  return {toMicrometres(P.X), toMicrometres(-P.Y)};
}

static json::Value rectOf(const Rect &B) {
  return {toMicrometres(B.Low.X), toMicrometres(-B.High.Y),
          toMicrometres(B.width()), toMicrometres(B.height())};
}

static std::string volume(double CubicMetres) {
  return formatThousandths(10 * std::llround(100 * CubicMetres / Nanolitre)) +
         " nl";
}

static json::Value fact(const std::string &Name, const std::string &Text) {
  return json::Array{Name, json::isUTF8(Text) ? Text : json::fixUTF8(Text)};
}

/// What follows a brace that has a line to itself, as in indented JSON.
static std::string startOfBlock(const char *Brace) {
  constexpr size_t Longest = 160;
  std::string Text;
  int Depth = 0;
  for (const char *At = Brace; *At; ++At) {
    if (!isSpace(*At)) {
      Text += *At;
    } else if (!Text.empty() && Text.back() != ' ') {
      if (Text.size() >= Longest)
        return Text + " ...";
      Text += ' ';
    }
    Depth += (*At == '{') - (*At == '}');
    if ((*At == '}' && Depth == 0) || Text.size() >= 2 * Longest)
      break;
  }
  return Text;
}

namespace {
class SceneBuilder {
public:
  SceneBuilder(AnalysisManager &Analyses, const Diagnostics &Diags,
               bool HasFailed)
      : Analyses(Analyses), D(Analyses.design()),
        Parts(Analyses.get<PartSet>()), Diags(Diags),
        Drawn(stageOf(D) < structureOf(D).facts().Drawable
                  ? nullptr
                  : &Analyses.get<Mask>()),
        Volumes(HasFailed || D.Steps.empty() ? nullptr
                                             : &Analyses.get<Hydraulics>()) {}
  json::Object build(ArrayRef<Remark> Errors);

private:
  json::Object withSource(json::Object Item, SMLoc Loc) const;
  std::string measure(Length L) const {
    return !D.hasUnit() ? formatMicrometres(L) + " units" : formatLength(L);
  }
  void label(const std::string &Text, Point At, Length Size,
             bool IsUpright = false) {
    Labels.push_back(json::Object{{"text", Text},
                                  {"at", pointOf(At)},
                                  {"size", toMicrometres(Size)},
                                  {"upright", IsUpright}});
  }
  std::string nameOf(ChannelId C) const;
  json::Value describe(ModuleId Id);
  json::Array parts();
  json::Array nets();
  json::Array netsOfBoxes();
  json::Array ports();

  AnalysisManager &Analyses;
  const Design &D;
  const PartSet &Parts;
  const Diagnostics &Diags;
  const Mask *Drawn;
  const Hydraulics *Volumes;
  json::Array Labels;
};
} // namespace

json::Object SceneBuilder::withSource(json::Object Item, SMLoc Loc) const {
  if (Loc.isValid()) {
    auto [Place, Text] = Diags.sourceAt(Loc);
    if (Text == "{")
      Text = startOfBlock(Loc.getPointer());
    Item["source"] = json::Object{
        {"place", json::isUTF8(Place) ? Place : json::fixUTF8(Place)},
        {"text", json::isUTF8(Text) ? Text : json::fixUTF8(Text)}};
  }
  return Item;
}

json::Value SceneBuilder::describe(ModuleId Id) {
  const Module &M = D.Modules[Id];
  const Part &P = Parts[Id];
  Rect Bounds = M.isMixer()    ? P.Ring.grown(D.Deck.FlowWidth)
                : M.isDevice() ? Rect::around(P.Body)
                               : P.Solid;
  const bool IsBox = M.Kind == ModuleKind::Box;
  json::Array Facts;
  if (M.Kind == ModuleKind::Plate) {
    Facts.push_back(fact("wells", std::to_string(D.plate().Wells.size())));
  } else if (!M.isPort()) {
    Facts.push_back(
        fact("size", measure(M.Width) + " by " + measure(M.Height)));
    Length Across = std::min(Bounds.width(), Bounds.height()),
           Along = std::max(Bounds.width(), Bounds.height()),
           Size = IsBox ? std::min({Across / 2, 3 * D.pitch(),
                                    Along * 3 / 2 /
                                        static_cast<Length>(M.Name.size() + 1)})
                        : D.Deck.Pad * 3 / 10;
    bool IsUpright = Bounds.height() > Bounds.width();
    // A name would hide a narrow body, so it stands beside it.
    if (!Drawn || !M.Black.isDrawn())
      label(M.Name,
            Bounds.centre() +
                rotate({0, Across < 3 * Size && !IsBox ? Across / 2 + Size : 0},
                       IsUpright),
            Size, IsUpright);
  }
  for (const Site &S : Volumes && !D.isPlate() ? makeArrayRef(P.Sites) : None)
    if (S.Name != FilterSite)
      Facts.push_back(fact(S.Name.empty()
                               ? "volume"
                               : S.Name + (D.ring().isValid() ? "" : " half"),
                           volume(Volumes->SiteVolumes.at({Id, S.Name}))));
  Facts.push_back(fact("at", measure(Bounds.centre().X) + ", " +
                                 measure(Bounds.centre().Y)));
  return withSource(
      json::Object{{"name", M.Name},
                   {"kind", M.Black.Entity.empty() ? keyword(M.Kind).str()
                                                   : M.Black.Entity},
                   {"box", rectOf(Bounds)},
                   {"opaque", IsBox && !(Drawn && M.Black.isDrawn())},
                   {"facts", std::move(Facts)}},
      M.Loc);
}

/// Among boxes, the user knows a channel by its connection.
std::string SceneBuilder::nameOf(ChannelId C) const {
  for (const Net &N : D.nets())
    for (const std::vector<ChannelId> &Way : N.Ways)
      if (is_contained(Way, C))
        return N.Name;
  return D.Channels[C].Name;
}

json::Array SceneBuilder::parts() {
  json::Array All;
  for (ModuleId Id : D.Modules.ids())
    if (!D.Modules[Id].isJunction() && !D.Modules[Id].isSwitch())
      All.push_back(describe(Id));
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    const Polyline &Line = !D.nets().empty() && Drawn
                               ? Analyses.get<BoxChannels>().Lines[Id]
                               : C.Route;
    json::Array Facts{fact("from", D.Modules[C.From.Node].Name),
                      fact("to", D.Modules[C.To.Node].Name),
                      fact("length", measure(lengthOf(Line)))};
    if (Volumes)
      Facts.push_back(fact("volume", volume(Volumes->Channels[Id].Volume)));
    All.push_back(json::Object{{"name", nameOf(Id)},
                               {"kind", "channel"},
                               {"line", pathOf(Line, /*IsClosed=*/false)},
                               {"facts", std::move(Facts)}});
  }
  return All;
}

/// The control nets, and then the select layer's.
json::Array SceneBuilder::nets() {
  json::Array All, Valves;
  std::string Wires;
  auto AddWires = [&](ArrayRef<Polyline> Lines) {
    for (const Polyline &Line : Lines)
      Wires += pathOf(Line, /*IsClosed=*/false);
  };
  auto AddValve = [&](const std::string &Name, const Membrane &M) {
    Valves.push_back(
        json::Object{{"name", Name}, {"box", rectOf(membraneRect(M, D.Deck))}});
  };
  auto Finish = [&](const std::string &Name, Layer On,
                    const std::vector<std::string> &Inlets) {
    All.push_back(json::Object{{"name", Name},
                               {"inlets", json::Array(Inlets)},
                               {"layer", keyword(On)},
                               {"wires", std::exchange(Wires, {})},
                               {"valves", std::exchange(Valves, {})}});
  };
  for (const ControlNet &Net : D.Controls) {
    AddWires(Net.Wires);
    for (const ValveRef &V : Net.Valves) {
      AddWires(Parts.actuators().at(V).Links);
      for (const Membrane &M : Parts.actuators().at(V).Valves)
        AddValve(D.nameOf(V), M);
    }
    std::vector<std::string> Inlets{!D.Logic           ? Net.Name
                                    : Net.Line.empty() ? D.Logic->Core
                                                       : Net.Line};
    while (Inlets.size() <= Net.MorePunches.size())
      Inlets.push_back(Net.nameOfPunch(Inlets.size()));
    Finish(Net.Name, Layer::Control, Inlets);
  }
  if (D.hasMultiplexer())
    for (const MultiplexerLayout::Line &Line :
         Analyses.get<MultiplexerLayout>().Lines) {
      AddWires(Line.Wires);
      for (Point At : Line.Valves)
        AddValve(Line.Name + "." + std::to_string(Valves.size() + 1),
                 {At, {1, 0}});
      Finish(Line.Name, Layer::Select, {Line.Name});
    }
  return All;
}

/// Boxes have no control nets, so each connected area of the control layer
/// stands for one.
json::Array SceneBuilder::netsOfBoxes() {
  if (!Drawn)
    return {};
  struct Area {
    std::string Name, Wires;
    json::Array Inlets, Valves;
  };
  const Region &Control = Analyses.get<MergedLayers>().Control;
  std::vector<Area> Areas(Control.shapes().size());
  auto AreaAt = [&](Point P) {
    const std::optional<unsigned> Index = Control.shapeAt(P);
    return Index ? &Areas[*Index] : nullptr;
  };
  auto AddValve = [](Area &To, const Module &M, const Rect &Bounds) {
    To.Valves.push_back(
        json::Object{{"name", M.Name}, {"box", rectOf(Bounds)}});
  };
  for (const Punch &P : Drawn->Punches)
    if (Area *Own = P.On == Layer::Control ? AreaAt(P.At) : nullptr) {
      Own->Name = Own->Name.empty() ? P.Name : Own->Name;
      Own->Inlets.push_back(P.Name);
    }
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    const Polyline &Line = Analyses.get<BoxChannels>().Lines[Id];
    Area *Own = C.On == Layer::Control && Line.size() > 1
                    ? AreaAt((Line[0] + Line[1]) / 2)
                    : nullptr;
    if (!Own)
      continue;
    Own->Name = Own->Name.empty() ? nameOf(Id) : Own->Name;
    Own->Wires += pathOf(Line, /*IsClosed=*/false);
    // An outline shows no membrane and no punch, so it stands for them.
    for (ModuleId End : {C.From.Node, C.To.Node}) {
      const Module &M = D.Modules[End];
      if (M.Black.isDrawn() || M.isJunction())
        continue;
      if (M.Black.Closes.isValid())
        AddValve(*Own, M, Parts[End].Solid);
      else
        Own->Inlets.push_back(M.Name);
    }
  }
  for (ModuleId Id : D.Modules.ids())
    for (const Figure &F : D.Modules[Id].Black.Figures) {
      if (F.Kind != FigureKind::Membrane)
        continue;
      const Rect Bounds =
          frameOf(D.Modules[Id], Parts[Id])(Rect::around(F.Outline));
      if (Area *Own = AreaAt(Bounds.centre()))
        AddValve(*Own, D.Modules[Id], Bounds);
    }
  json::Array All;
  for (auto [Own, Outline] : zip(Areas, Control.shapes()))
    if (!Own.Name.empty())
      All.push_back(json::Object{{"name", Own.Name},
                                 {"inlets", std::move(Own.Inlets)},
                                 {"layer", keyword(Layer::Control)},
                                 {"outline", pathOf(Outline)},
                                 {"wires", Own.Wires},
                                 {"valves", std::move(Own.Valves)}});
  return All;
}

json::Array SceneBuilder::ports() {
  json::Array All;
  if (!Drawn)
    return All;
  const Length Size = std::max(Drawn->Pad * 3 / 10, 150 * Micrometre);
  for (const Punch &P : Drawn->Punches) {
    auto Owner =
        find_if(D.Modules, [&](const Module &M) { return M.Name == P.Name; });
    SmallVector<StringRef> Fed;
    for (const ControlNet &Net : D.Controls)
      if (D.Logic && P.Name == (Net.Line.empty() ? D.Logic->Core : Net.Line))
        Fed.push_back(Net.Name);
    All.push_back(
        json::Object{{"name", P.Name},
                     {"feeds", join(Fed, ", ")},
                     {"layer", keyword(P.On)},
                     {"at", pointOf(P.At)},
                     {"role", Owner == D.Modules.end() || !Owner->isPort()
                                  ? keyword(P.On)
                                  : keyword(Owner->Kind)}});
    label(P.Name, P.At, Size);
  }
  for (const Terminal &Site : sitesThatAreRead(D))
    if (const std::optional<Rect> Room = labelRoomOf(Site, Parts))
      label(Site.Site, Room->centre(), Size);
  for (const Feed &F : Drawn->OpenEnds)
    label(F.Name,
          F.At - Point{0, Size * static_cast<Length>(F.Name.size() + 2) / 3},
          Size, /*IsUpright=*/true);
  return All;
}

json::Object SceneBuilder::build(ArrayRef<Remark> Errors) {
  Rect Die = Drawn ? Drawn->Outline : Rect();
  for (ModuleId M : D.Modules.ids())
    Die.include(Parts[M].Footprint);
  if (D.Demanded.Die && !D.Die)
    Die.include(Rect{{}, *D.Demanded.Die});
  Rect Shown = Die;
  if (Drawn)
    Shown.include(Drawn->extent());
  json::Array Layers, Figures, Faults, Clearings;
  for (const Constraints::Clearing &Each : D.Demanded.Clearings) {
    Clearings.push_back(rectOf(Each.Area));
    Shown.include(Each.Area);
  }
  auto AddLayer = [&](StringRef Name, const Region &Area) {
    std::string Path;
    for (const Shape &S : Area.shapes())
      Path += pathOf(S);
    if (!Path.empty())
      Layers.push_back(json::Object{{"name", Name}, {"path", std::move(Path)}});
  };
  if (Drawn) {
    const MergedLayers &Merged = Analyses.get<MergedLayers>();
    const Region Guards = guardsOf(Analyses);
    AddLayer(keyword(Layer::Flow), Merged.Flow);
    AddLayer("deep", Region(Drawn->Deep));
    AddLayer("guards", Guards);
    AddLayer(keyword(Layer::Control), Guards.shapes().empty()
                                          ? Merged.Control
                                          : Merged.Control.subtract(Guards));
    AddLayer(keyword(Layer::Select), Merged.Select);
  }
  if (Drawn && !Drawn->Electrodes.empty())
    Layers.push_back(json::Object{
        {"name", "electrode"},
        {"path", join(map_range(Drawn->Electrodes,
                                [](const Polygon &P) {
                                  return pathOf(P, /*IsClosed=*/true);
                                }),
                      "")}});
  Summary Rows;
  if (Errors.empty())
    outputOf(D).summarise(Analyses, Rows);
  for (const auto &[Name, Text] : Rows)
    Figures.push_back(fact(Name, Text));
  for (const std::string &Warning : Diags.warnings())
    Figures.push_back(fact("warning", Warning));
  for (const Remark &Each : Errors) {
    json::Array Places;
    if (Each.At)
      Places.push_back(pointOf(*Each.At));
    if (&Each == Errors.data())
      for (Point P : concat<const Point>(D.Congested.Flow, D.Congested.Control))
        Places.push_back(pointOf(P));
    Faults.push_back(withSource(
        json::Object{{"message", Each.Message}, {"places", std::move(Places)}},
        Each.Loc));
  }
  json::Object Scene{
      {"die", rectOf(Die)},
      {"extent", rectOf(Shown)},
      {"clearings", std::move(Clearings)},
      {"unitless", !D.hasUnit()},
      {"radius", toMicrometres((Drawn ? Drawn->Pad : D.Deck.Pad) / 2)},
      {"layers", std::move(Layers)},
      {"parts", parts()},
      {"nets", D.Boxes ? netsOfBoxes() : nets()},
      {"ports", ports()},
      {"figures", std::move(Figures)},
      {"errors", std::move(Faults)}};
  Scene["labels"] = std::move(Labels);
  for (const char *Key :
       {"pieces", "fluids", "blends", "dyes", "stops", "steps"})
    Scene[Key] = json::Array();
  return Scene;
}

static json::Value plateOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Point Pitch = cellPitchOf(D.plate(), D.Deck) * D.pitch();
  std::map<Terminal, Rect> Sites;
  for (const MaskSite &S : Analyses.get<Mask>().Sites)
    Sites[S.Id] = S.Bounds;
  json::Array Wells, Inputs;
  for (const Well &W : D.plate().Wells)
    Wells.push_back(json::Object{
        {"name", nameOf(W)},
        {"id", D.operations()[W.Runs.back()].label()},
        {"at", pointOf(Sites.at(siteOf(D, W, D.plate().KeptIn)).centre())}});
  auto Rounded = [](ArrayRef<double> Values) {
    return json::Array(
        map_range(Values, [](double Each) { return formatRounded(Each, 3); }));
  };
  for (const PlateMap::Column &C : Analyses.get<PlateMap>().Columns)
    Inputs.push_back(json::Object{{"heading", C.Heading},
                                  {"amounts", Rounded(C.Asked)},
                                  {"shades", Rounded(C.shades())}});
  return json::Object{
      {"radius", toMicrometres(std::min(Pitch.X, D.pitch() * 5)) / 2},
      {"wells", std::move(Wells)},
      {"inputs", std::move(Inputs)}};
}

json::Object mfdc::sceneOf(AnalysisManager &Analyses, const Diagnostics &Diags,
                           ArrayRef<Remark> Errors) {
  json::Object Scene =
      SceneBuilder(Analyses, Diags, !Errors.empty()).build(Errors);
  if (Errors.empty())
    outputOf(Analyses.design()).animate(Analyses, Scene);
  if (Errors.empty() && Analyses.design().isPlate())
    Scene["plate"] = plateOf(Analyses);
  return Scene;
}
