//===- Mint.cpp - Designs in the MINT language ----------------------------===//

#include "Frontend/Circuit/Finish.h"
#include "Frontend/Mint/Primitives.h"
#include "Frontend/Readers.h"
#include "Frontend/Words.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;
using namespace mfdc;

constexpr size_t MaxComponents = 20000;
constexpr unsigned MaxBlackBoxPorts = 100;
constexpr Length BlackBoxSide = 4 * Millimetre;

using Form = MintStatement::Form;

namespace {
class MintReader {
public:
  MintReader(Design &D, Diagnostics &Diags) : D(D), Parts(Diags), Warn(Diags) {}
  Error read(const MintFile &File);

private:
  /// A channel's end, with the number that the file gives its port, or 0.
  struct End {
    ModuleId Box;
    unsigned Number;
    SMLoc Loc;
  };

  std::vector<std::string> namesOf(const MintStatement &S);
  void declare(const MintStatement &S);
  void arrange(const MintStatement &S);
  ModuleId lookUp(StringRef Name, SMLoc Loc);
  std::optional<End> endOf(const MintStatement::Target &T);
  void connect(const MintStatement &S);
  void seat(const MintStatement &S);
  std::optional<Length> lengthOf(const MintStatement &S, StringRef Key);

  void findTrunk(ModuleId M);
  void openBlackBox(ModuleId M);
  void followDirections();
  std::optional<unsigned> pinOf(const End &E);

  Design &D;
  Catalogue Parts;
  WarnOnce Warn;
  ErrorLog Errors;
  /// Without their figures.
  Table<Primitive, Module> Primitives;
  StringMap<ModuleId> Modules;
  StringMap<size_t> BankSizes;
  /// Invalid for a name that several channels have.
  StringMap<NetId> Channels;
  Table<std::vector<End>, Net> Ends;
  /// For each port number in use, the net there.
  Table<std::map<unsigned, NetId>, Module> Used;
};
} // namespace

bool mfdc::isMint(StringRef Text) {
  for (Text = Text.ltrim(); Text.startswith("#"); Text = Text.ltrim())
    Text = Text.drop_until([](char C) { return C == '\n' || C == '\r'; });
  return is_contained(ArrayRef<StringRef>{"DEVICE", "IMPORT", "3D"},
                      getToken(Text).first);
}

std::optional<Length> MintReader::lengthOf(const MintStatement &S,
                                           StringRef Key) {
  std::optional<Length> Last;
  for (auto [Name, Text] : S.Params) {
    if (!Name.equals_insensitive(Key))
      continue;
    Expected<int64_t> Value = parseThousandths(Text, "a size in micrometres");
    if (!Value) {
      Errors.add(Value.takeError());
      continue;
    }
    if (Last.value_or(*Value) != *Value)
      Warn(locOf(Name),
           "this parameter is given twice, and the last value is used");
    Last = *Value;
  }
  return Last;
}

/// "b of 2" makes b_1 and b_2, and "g of 2, 3" makes g_1_1 to g_2_3.
std::vector<std::string> MintReader::namesOf(const MintStatement &S) {
  std::vector<std::string> Names;
  for (StringRef Name : S.Names)
    if (S.Kind == Form::Bank && is_contained(Names, Name))
      Warn(locOf(Name),
           "the bank lists " + quote(Name) + " twice; it is built once");
    else
      Names.push_back(Name.str());
  if (Names.size() != 1 || S.Type.empty())
    return Names;
  for (StringRef Text : S.Counts) {
    size_t Count = 0;
    if (Text.getAsInteger(10, Count) || Count == 0 ||
        Count > MaxComponents / Names.size()) {
      Errors.add(locOf(Text), "a bank or grid has from 1 to " +
                                  Twine(MaxComponents) + " members");
      return {};
    }
    for (const std::string &Base : std::exchange(Names, {}))
      for (size_t I = 1; I <= Count; ++I)
        Names.push_back(Base + "_" + std::to_string(I));
  }
  return Names;
}

void MintReader::declare(const MintStatement &S) {
  Expected<Primitive> Drawn = drawPrimitive(S, Parts, Warn);
  if (!Drawn)
    return Errors.add(Drawn.takeError());
  BoxInfo Inside = std::exchange(Drawn->Inside, {});
  if (S.Kind == Form::Component && !S.Orientation.empty())
    Inside.IsUpright = (S.Orientation == "V") == Drawn->TurnsForV;
  const std::vector<std::string> Names = namesOf(S);
  if (D.Modules.size() + Names.size() > MaxComponents)
    return Errors.add(S.Loc, "a file may have at most " + Twine(MaxComponents) +
                                 " components");
  if (S.Kind == Form::Bank && S.Names.size() == 1)
    BankSizes[S.Names.front()] = Names.size();
  for (const std::string &Name : Names) {
    const auto Spelled = find(S.Names, Name);
    SMLoc Loc = locOf(Spelled == S.Names.end() ? S.Names.front() : *Spelled);
    auto [It, IsNew] = Modules.try_emplace(Name, D.Modules.size());
    if (!IsNew) {
      Errors.add(Loc, quote(Name) + " is already declared",
                 {{D.Modules[It->second].Loc, "it is first declared here"}});
      continue;
    }
    D.Modules.add(boxModule(Name, Inside, Loc));
    Primitives.add(*Drawn);
  }
}

ModuleId MintReader::lookUp(StringRef Name, SMLoc Loc) {
  if (auto Found = Modules.find(Name); Found != Modules.end())
    return Found->second;
  SmallVector<StringRef> Names(
      map_range(D.Modules, [](const Module &M) { return StringRef(M.Name); }));
  Errors.add(Loc,
             "there is no component " + quote(Name) + didYouMean(Name, Names));
  return {};
}

void MintReader::arrange(const MintStatement &S) {
  Bank B{{}, lengthOf(S, "spacing").value_or(0), {}, S.Loc};
  for (const std::string &Name : namesOf(S))
    B.Members.push_back(lookUp(Name, S.Loc));
  if (!S.Orientation.empty())
    B.IsUpright = S.Orientation == "H";
  if (S.Kind == Form::Bank)
    D.boxes().Banks.push_back(std::move(B));
  else
    Warn(S.Loc, S.Kind == Form::Grid
                    ? "the members of a GRID are placed by their channels, and "
                      "not at its spacing"
                    : "SET is not kept: mfdc chooses all positions");
}

std::optional<MintReader::End>
MintReader::endOf(const MintStatement::Target &T) {
  End E{{}, 0, locOf(T.Name)};
  if (!T.Port.empty() && (T.Port.getAsInteger(10, E.Number) || E.Number == 0)) {
    Errors.add(locOf(T.Port), "ports are numbered from 1");
    return std::nullopt;
  }
  // A bank's "ports" are its members.
  bool IsMember =
      E.Number != 0 && !Modules.count(T.Name) && BankSizes.count(T.Name);
  E.Box = lookUp(IsMember ? T.Name.str() + "_" +
                                std::to_string(std::exchange(E.Number, 0))
                          : T.Name.str(),
                 E.Loc);
  return E.Box.isValid() ? std::optional(E) : std::nullopt;
}

void MintReader::connect(const MintStatement &S) {
  Net N;
  N.Name = S.Names.front().str();
  N.Loc = locOf(S.Names.front());
  N.On = S.On;
  N.Width = lengthOf(S, "channelWidth").value_or(DefaultChannelWidth);
  for (StringRef Key : make_first_range(S.Params))
    if (!Key.equals_insensitive("channelWidth") && !isIgnored(Key))
      Warn(locOf(Key),
           "a channel has no parameter " + quote(Key) + ", so it is ignored");
  NetId Id = D.boxes().Nets.add(N);
  if (auto [It, IsNew] = Channels.try_emplace(N.Name, Id); !IsNew) {
    Warn(N.Loc, "more than one channel is named " + quote(N.Name));
    It->second = {};
  }
  Ends.emplace_back();
  for (const MintStatement::Target &T : S.Ends)
    if (std::optional<End> E = endOf(T)) {
      Ends.back().push_back(*E);
      Used[E->Box].emplace(E->Number, Id);
    }
}

void MintReader::seat(const MintStatement &S) {
  auto Found = Channels.find(S.Closes);
  if (Found == Channels.end() || !Found->second.isValid())
    return Errors.add(locOf(S.Closes),
                      (Found == Channels.end()
                           ? "there is no channel "
                           : "more than one channel is named ") +
                          quote(S.Closes));
  if (!StringRef(S.Type).startswith("VALVE") ||
      D.boxes().Nets[Found->second].On != Layer::Flow)
    return Errors.add(S.Loc, "only a VALVE can be 'on' a channel, and only on "
                             "one of the flow layer");
  for (StringRef Name : S.Names)
    D.Modules[Modules.lookup(Name)].Black.Closes = Found->second;
}

/// Files that say "1 to n" of a tree that merges number it as "n to 1". It
/// shows in the odd one out among its neighbours.
void MintReader::findTrunk(ModuleId M) {
  auto Beyond = [&](unsigned Number) -> StringRef {
    auto Found = Used[M].find(Number);
    if (Found == Used[M].end())
      return "";
    ArrayRef<End> Both = Ends[Found->second];
    return D.Modules[Both[Both.front().Box == M].Box].Black.Entity;
  };
  auto Feeds = [&](unsigned Number) {
    return Ends[Used[M].at(Number)].front().Box == M;
  };
  Primitive &P = Primitives[M];
  if (P.HasTrunkLast || P.Leaves < 2 || Beyond(1).empty() ||
      Beyond(P.Leaves + 1).empty() || Beyond(P.Leaves + 1) == Beyond(1) ||
      Feeds(P.Leaves + 1) == Feeds(1))
    return;
  for (unsigned Number = 2; Number <= P.Leaves; ++Number)
    if (Beyond(Number) != Beyond(1) || Feeds(Number) != Feeds(1))
      return;
  P.HasTrunkLast = true;
  Warn(D.Modules[M].Loc,
       quote(D.Modules[M].Name) + " is wired as " + Twine(P.Leaves) +
           " to 1, so its trunk is taken to be port " + Twine(P.Leaves + 1));
}

/// Gives it the ports that the file uses: half down its left side, and the rest
/// up its right.
void MintReader::openBlackBox(ModuleId Id) {
  Module &M = D.Modules[Id];
  std::vector<Layer> Layers(
      std::clamp(Used[Id].empty() ? 0 : Used[Id].rbegin()->first, 2U,
                 MaxBlackBoxPorts),
      Layer::Flow);
  for (auto [Number, On] : Used[Id])
    if (Number == 0 && D.boxes().Nets[On].On == Layer::Control)
      Layers.push_back(Layer::Control);
    else if (Number != 0 && Number <= MaxBlackBoxPorts)
      Layers[Number - 1] = D.boxes().Nets[On].On;
  auto Count = static_cast<Length>(Layers.size()), Rows = divideUp(Count, 2);
  M.Width = BlackBoxSide;
  M.Height = Rows * BlackBoxSide;
  for (Length I = 0; I != Count; ++I) {
    bool IsLeft = I < Rows;
    M.Black.Ports.push_back(
        {std::to_string(I + 1),
         {IsLeft ? 0 : M.Width,
          (IsLeft ? Rows - 1 - I : I - Rows) * BlackBoxSide + BlackBoxSide / 2},
         Layers[I],
         IsLeft ? Side::Left : Side::Right});
  }
}

std::optional<unsigned> MintReader::pinOf(const End &E) {
  const Module &M = D.Modules[E.Box];
  const Primitive &P = Primitives[E.Box];
  size_t Pins = M.Black.Ports.size();
  // The numbers of a port, node or valve name its sides, which the layout
  // chooses.
  if (Pins == 1 && !M.Black.Ports.front().Towards)
    return 0;
  if (E.Number == 0)
    return std::nullopt;
  if (P.HasTrunkLast && E.Number <= P.Leaves + 1)
    return E.Number == P.Leaves + 1 ? 0 : E.Number;
  if (M.Black.Entity == "MIXER" && Used[E.Box].count(3) && E.Number <= 3) {
    Warn(M.Loc, "a MIXER has two ports; since the file uses port 3, that is "
                "taken as the outlet, and ports 1 and 2 as the inlet");
    return E.Number == 3;
  }
  if (E.Number <= Pins)
    return E.Number - 1;
  Errors.add(E.Loc, quote(M.Name) + " has no port " + Twine(E.Number) +
                        "; this " + M.Black.Entity + " has " + Twine(Pins));
  return std::nullopt;
}

/// The flow pins of a part that are not in Taken: those by which fluid comes
/// in, and those by which it goes out.
static std::array<SmallVector<unsigned>, 2>
freePins(const Module &M, const std::set<unsigned> &Taken, bool HasTrunkLast) {
  std::array<SmallVector<unsigned>, 2> Free;
  for (unsigned I = 0; I != M.Black.Ports.size(); ++I) {
    StringRef Label = M.Black.Ports[I].Label;
    if (M.Black.Ports[I].On == Layer::Flow && !Taken.count(I))
      Free[Label.startswith("out") || Label == "waste" || Label == "keep" ||
           Label.startswith(HasTrunkLast ? "trunk" : "leaf")]
          .push_back(I);
  }
  return Free;
}

/// Chooses a pin for each channel end that has no port number: one where fluid
/// enters the part if the channel runs to it, and else one where it leaves.
void MintReader::followDirections() {
  Table<std::set<unsigned>, Module> Taken(D.Modules.size());
  Table<std::array<SmallVector<NetEnd *>, 2>, Module> Open(D.Modules.size());
  for (Net &N : D.boxes().Nets)
    for (NetEnd &E : N.Ends)
      if (E.Port)
        Taken[E.Box].insert(*E.Port);
      else if (N.On == Layer::Flow)
        Open[E.Box][&E == N.Ends.data()].push_back(&E);
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    const auto &Waiting = Open[Id];
    // A tree may merge, whatever its declaration says.
    bool Merges = Waiting[0].size() > 1 ||
                  (Primitives[Id].HasTrunkLast && Waiting[1].size() < 2);
    auto Free = freePins(M, Taken[Id], Merges);
    const bool AreTooMany =
        Waiting[0].size() + Waiting[1].size() > Free[0].size() + Free[1].size();
    if (AreTooMany) {
      Free = freePins(M, {}, Merges);
      Warn(M.Loc, quote(M.Name) +
                      " has more channels than ports, so some share a port");
    }
    // Otherwise the file's directions say nothing about this part.
    if (Free[0].empty() || Free[1].empty() ||
        (!AreTooMany && (Waiting[0].size() > Free[0].size() ||
                         Waiting[1].size() > Free[1].size())))
      continue;
    for (unsigned Way : {0, 1})
      // Where all the other pins are spoken for, the layout may choose.
      if (AreTooMany || Free[Way].size() == 1 || Free[1 - Way].size() != 1 ||
          Waiting[1 - Way].size() != 1)
        for (size_t I = 0; I != Waiting[Way].size(); ++I)
          Waiting[Way][I]->Port = Free[Way][I % Free[Way].size()];
  }
}

Error MintReader::read(const MintFile &File) {
  D.Name = File.Name.str();
  D.Loc = locOf(File.Name);
  D.Boxes.emplace();
  for (const MintStatement &S : File.Statements)
    if (S.Kind == Form::Via)
      return errorAt(S.Loc, "a VIA joins two flow layers, and mfdc builds one");
    else if (!S.Type.empty())
      declare(S);
  if (!Errors.empty())
    return Errors.take();
  if (File.SecondLevel.isValid())
    Warn(File.SecondLevel,
         "mfdc builds one flow layer, so all are laid out side by side on it");
  Used.resize(D.Modules.size());
  for (const MintStatement &S : File.Statements)
    if (S.Kind == Form::Channel)
      connect(S);
    else if (S.Kind != Form::Component)
      arrange(S);
  for (const MintStatement &S : File.Statements)
    if (!S.Closes.empty())
      seat(S);
  if (!Errors.empty())
    return Errors.take();
  for (ModuleId M : D.Modules.ids())
    D.Modules[M].Black.isDrawn() ? findTrunk(M) : openBlackBox(M);
  for (auto [N, Own] : zip(D.boxes().Nets, Ends))
    for (const End &E : Own)
      N.Ends.push_back({E.Box, pinOf(E)});
  if (Errors.empty())
    followDirections();
  return Errors.take();
}

Error mfdc::readMint(StringRef Text, Design &D, Diagnostics &Diags) {
  Expected<MintFile> File = parseMint(Text);
  if (!File)
    return File.takeError();
  if (Error E = MintReader(D, Diags).read(*File))
    return E;
  return finishCircuit(D, Diags);
}
