//===- Design.cpp - The design graph --------------------------------------===//

#include "IR/Design.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace mfdc;

template <> ArrayRef<StringRef> mfdc::keywords<ModuleKind>() {
  static const StringRef Words[] = {
      "inlet",  "outlet", "mixer", "chamber",  "heater", "detector", "filter",
      "switch", "drive",  "waste", "junction", "box",    "plate"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<PumpKind>() {
  static const StringRef Words[] = {"none", "three_phase", "single"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<RingHalf>() {
  static const StringRef Words[] = {"upper", "lower"};
  return Words;
}
template <> ArrayRef<StringRef> mfdc::keywords<GroupKind>() {
  static const StringRef Words[] = {"parallel", "independent", "near"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<Side>() {
  static const StringRef Words[] = {"left", "right", "bottom", "top"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<PlacerKind>() {
  static const StringRef Words[] = {"sequence_pair", "quadratic", "ladder",
                                    "directed",      "milp",      "facing",
                                    "tiers"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<Layer>() {
  static const StringRef Words[] = {"flow", "control", "select"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<Compartment>() {
  static const StringRef Words[] = {"arc", "ring", "lower", "upper"};
  return Words;
}

std::string Module::describe() const {
  return (Kind == ModuleKind::Box ? "component" : keyword(Kind).str()) + " " +
         quote(Name);
}

DesignKind Design::kind() const {
  if (Protocol && Protocol->Plated)
    return DesignKind::Plate;
  if (Protocol)
    return Protocol->Meters == Metering::Geometric ? DesignKind::GeometricAssay
                                                   : DesignKind::TimedAssay;
  if (Boxes)
    return Boxes->IsCircuit ? DesignKind::Circuit : DesignKind::BlackBoxes;
  return Logic && Modules.empty() ? DesignKind::ValveStates : DesignKind::Chip;
}

template <typename T> static const T &orEmpty(const std::optional<T> &Part) {
  static const T Empty;
  return Part ? *Part : Empty;
}

const Table<Operation> &Design::operations() const {
  return orEmpty(Protocol).Operations;
}
const Table<Task> &Design::tasks() const { return orEmpty(Protocol).Tasks; }
const Table<Batch> &Design::batches() const {
  return orEmpty(Protocol).Batches;
}

const Table<Section> &Design::sections() const {
  return orEmpty(Protocol).Sections;
}
const Table<Net> &Design::nets() const { return orEmpty(Boxes).Nets; }

void Design::clearRoutes() {
  for (Channel &C : Channels)
    C.Route.clear();
  Valves.clear();
  Controls.clear();
  for (Bundle &B : Bundles)
    B.Feeding = B.Fed = {};
  Congested = {};
  Die.reset();
  Steps.clear();
  Logic.reset();
  if (!Protocol)
    return;
  Channels.clear();
  for (Task &T : Protocol->Tasks) {
    T.Via.clear();
    T.Start -= std::exchange(T.Delay, 0);
  }
  for (Operation &Op : Protocol->Operations)
    if (Op.Start)
      *Op.Start -= std::exchange(Op.Delay, 0);
  eraseModules([&](ModuleId M) { return Modules[M].isJunction(); });
}

void Design::eraseModules(function_ref<bool(ModuleId)> IsErased) {
  assert(Controls.empty() && "control nets refer to modules too");
  Table<Module> Kept;
  Table<ModuleId, Module> NewId;
  for (ModuleId M : Modules.ids())
    NewId.add(IsErased(M) ? ModuleId() : Kept.add(Modules[M]));
  Modules = std::move(Kept);

  auto Renumber = [&](ModuleId &M) { M = M.isValid() ? NewId[M] : M; };
  for (Group &G : Groups) {
    for_each(G.Members, Renumber);
    erase_value(G.Members, ModuleId());
  }
  erase_if(Groups, [](const Group &G) { return G.Members.empty(); });
  for (Cell &C : Cells)
    for_each(C.Master, Renumber);
  for (Array &A : Arrays)
    for (std::vector<ModuleId> &Instance : A.Instances)
      for_each(Instance, Renumber);
  for (Channel &C : Channels) {
    Renumber(C.From.Node);
    Renumber(C.To.Node);
  }
  for (Operation &Op : Protocol->Operations)
    Renumber(Op.On);
  for (Output &Out : Protocol->Outputs)
    Renumber(Out.Outlet);
  for (Task &T : Protocol->Tasks)
    for (ModuleId *M : {&T.From.Owner, &T.To.Owner, &T.Drive, &T.Waste})
      Renumber(*M);
}

std::vector<Point> ControlNet::punches() const {
  std::vector<Point> All = MorePunches;
  if (Punch)
    All.insert(All.begin(), *Punch);
  return All;
}

std::string ControlNet::nameOfPunch(size_t Index) const {
  return Index == 0 ? Name : Name + "." + std::to_string(Index + 1);
}

void Design::transform(const Transform &T) {
  for (Module &M : Modules)
    if (M.Place)
      M.Place = {T(M.Place->Offset),
                 M.isPort() || M.isJunction()
                     ? M.Place->QuarterTurns
                     : (M.Place->QuarterTurns + T.QuarterTurns) % 4};
  for (Channel &C : Channels)
    T.apply(C.Route);
  for (Valve &V : Valves)
    V.At = T(V.At);
  for (ControlNet &Net : Controls) {
    if (Net.Punch)
      Net.Punch = T(*Net.Punch);
    if (Net.Exit)
      Net.Exit = T(*Net.Exit);
    T.apply(Net.MorePunches);
    for (Polyline &Wire : concat<Polyline>(Net.Wires, Net.Guards))
      T.apply(Wire);
  }
  T.apply(Congested.Flow);
  T.apply(Congested.Control);
}

std::vector<ControlId> Design::exitOrder() const {
  std::vector<ControlId> Order = Controls.ids();
  erase_if(Order, [&](ControlId C) { return !Controls[C].Exit; });
  llvm::stable_sort(Order, [&](ControlId A, ControlId B) {
    return Controls[A].Exit->X < Controls[B].Exit->X;
  });
  return Order;
}

std::vector<std::string> Design::lines() const {
  std::vector<std::string> Names;
  for (const ControlNet &Net : Controls)
    if (!Net.Line.empty() && !is_contained(Names, Net.Line))
      Names.push_back(Net.Line);
  return Names;
}

std::vector<std::vector<std::string>>
Design::cyclingLines(const Step &S) const {
  std::vector<std::vector<std::string>> Pumps;
  for (const std::vector<ControlId> &Nets : S.Cycling) {
    std::vector<std::string> Pump;
    Pump.reserve(Nets.size());
    for (ControlId C : Nets)
      Pump.push_back(Boxes                      ? controlNames()[C.index()]
                     : Controls[C].Line.empty() ? Controls[C].Name
                                                : Controls[C].Line);
    if (!is_contained(Pumps, Pump))
      Pumps.push_back(std::move(Pump));
  }
  return Pumps;
}

void Design::clearControlRoutes() {
  for (ControlNet &Net : Controls)
    Net = {Net.Name, Net.Valves, {}, {}, Net.Loc};
  Logic.reset();
  Die.reset();
}

std::vector<std::vector<ModuleId>> Design::banks() const {
  IntEqClasses Classes(Modules.size());
  std::vector<ModuleId> Lanes;
  std::vector<bool> Seen(Modules.size());
  for (const Group &G : Groups) {
    if (G.Kind != GroupKind::Parallel)
      continue;
    for (ModuleId M : G.Members) {
      Classes.join(G.Members.front().index(), M.index());
      if (!Seen[M.index()])
        Lanes.push_back(M);
      Seen[M.index()] = true;
    }
  }
  MapVector<unsigned, std::vector<ModuleId>> ByClass;
  for (ModuleId M : Lanes)
    ByClass[Classes.findLeader(M.index())].push_back(M);
  std::vector<std::vector<ModuleId>> Banks;
  for (auto &[Class, Members] : ByClass)
    if (Members.size() > 1)
      Banks.push_back(std::move(Members));
  return Banks;
}

Table<ModuleId, Module> Design::bankLeaders() const {
  Table<ModuleId, Module> Leader;
  append_range(Leader, Modules.ids());
  for (const auto &Bank : banks())
    for (ModuleId M : Bank)
      Leader[M] = Bank.front();
  return Leader;
}

std::vector<std::vector<ModuleId>> Design::blocks() const {
  std::vector<std::vector<ModuleId>> Blocks = banks();
  std::vector<bool> InBank(Modules.size());
  for (const auto &Bank : Blocks)
    for (ModuleId M : Bank)
      InBank[M.index()] = true;
  for (ModuleId M : Modules.ids())
    if (!InBank[M.index()])
      Blocks.push_back({M});
  return Blocks;
}

std::vector<Terminal> Design::sitesOf(ModuleId M) const {
  if (Modules[M].isMixer())
    return {{M, "upper"}, {M, "lower"}};
  return {{M, ""}};
}

const Array &Design::lanes() const {
  static const Array NoLanes;
  return Protocol && !Arrays.empty() ? Arrays.front() : NoLanes;
}

ModuleId Design::ring() const {
  if (lanes().size() != 0)
    for (ModuleId M : Cells[lanes().Of].Master)
      if (Modules[M].isMixer())
        return M;
  return {};
}

std::vector<ModuleId> Design::rings() const {
  std::vector<ModuleId> Rings;
  const ModuleId Master = ring();
  for (size_t Lane = 0; Master.isValid() && Lane != lanes().size(); ++Lane)
    Rings.push_back(lanes().counterpart(Master, Lane));
  return Rings;
}

ModuleId Design::firstOf(ModuleKind Kind) const {
  auto Found =
      find_if(Modules, [&](const Module &M) { return M.Kind == Kind; });
  return Found == Modules.end() ? ModuleId()
                                : ModuleId(Found - Modules.begin());
}

std::vector<std::pair<Endpoint, Endpoint>>
Design::legsOf(ArrayRef<ChannelId> Way) const {
  std::vector<std::pair<Endpoint, Endpoint>> Legs;
  for (ChannelId Id : Way) {
    const Channel &C = Channels[Id];
    bool Backwards = !Legs.empty() && Legs.back().second.Node != C.From.Node;
    Legs.emplace_back(Backwards ? C.To : C.From, Backwards ? C.From : C.To);
  }
  return Legs;
}

bool Design::needsDrive(const Task &T) const {
  return T.Kind != TaskKind::Transport || !Modules[T.From.Owner].isPort();
}

bool Design::needsWaste(const Task &T) const {
  return T.Kind != TaskKind::Transport || !Modules[T.To.Owner].isPort();
}

std::vector<Terminal> Design::pathOf(const Task &T) const {
  std::vector<Terminal> Path;
  if (needsDrive(T))
    Path.push_back({T.Drive, ""});
  if (T.Kind == TaskKind::Transport || Modules[T.From.Owner].isDevice())
    Path.push_back(T.From);
  if (T.Kind == TaskKind::Transport)
    Path.push_back(T.To);
  if (needsWaste(T))
    Path.push_back({T.Waste, ""});
  return Path;
}

std::string Design::nameOf(const ValveRef &V) const {
  return V.Owner.isValid() ? Modules[V.Owner].Name + "." + V.Name : V.Name;
}

std::string Design::nameOf(const Terminal &T) const {
  if (!T.Owner.isValid())
    return T.Site;
  return Modules[T.Owner].Name + (T.Site.empty() ? "" : "." + T.Site);
}

std::string Design::describe(const Channel &C) const {
  return "the channel from " + quote(Modules[C.From.Node].Name) + " to " +
         quote(Modules[C.To.Node].Name);
}

NameGenerator::NameGenerator(const Design &D, StringRef Prefix)
    : Prefix(Prefix) {
  auto TakeAll = [&](const auto &Items) {
    for (const auto &Item : Items)
      Taken.insert(StringRef(Item.Name).split('[').first);
  };
  TakeAll(D.Modules);
  TakeAll(D.Cells);
  TakeAll(D.Arrays);
  TakeAll(D.Channels);
  TakeAll(D.Valves);
  TakeAll(D.Controls);
  for (const ControlNet &Net : D.Controls) {
    Taken.insert(Net.Line);
    Taken.insert(Net.Gate);
  }
  if (D.Logic) {
    for (const std::string &Name : D.Logic->Outputs)
      Taken.insert(StringRef(Name).ltrim('!'));
    Taken.insert(D.Logic->Core);
  }
  TakeAll(D.nets());
  TakeAll(D.operations());
  TakeAll(D.tasks());
  TakeAll(D.batches());
}

std::string NameGenerator::next() {
  std::string Name;
  do
    Name = Prefix + std::to_string(++Count);
  while (Taken.contains(Name));
  return Name;
}
