//===- Columba.cpp - Columba 2.0 and Columba S netlists -------------------===//

#include "Frontend/Readers.h"
#include "Frontend/Words.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// Columba's sizes are bounding boxes with 400 um of margin on each side.
constexpr Length Margins = 800 * Micrometre;

namespace {
class ColumbaReader {
public:
  ColumbaReader(Design &D, PumpKind Pump, Diagnostics &Diags)
      : D(D), Pump(Pump), Diags(Diags) {}
  Error read(StringRef Text);

private:
  struct Section {
    StringRef Name;
    void (ColumbaReader::*ReadLine)(const Words &);
    bool Declares = false, IsGroup = false;
  };
  static ArrayRef<Section> sections();

  void readComponent(const Words &Line);
  void readModule(const Words &Line);
  void readConnection(const Words &Line);
  template <GroupKind Kind> void readGroup(const Words &Line);
  void readTesting(const Words &Line);

  bool hasForm(const Words &Line, StringRef Form);
  int64_t number(StringRef Word, StringRef What);
  bool flag(StringRef Word);
  Module &declare(StringRef Name, ModuleKind Kind, StringRef X, StringRef Y);
  std::optional<ModuleId> lookUp(StringRef Name);

  Design &D;
  PumpKind Pump;
  Diagnostics &Diags;
  StringMap<ModuleId> ByName;
  ErrorLog Errors;
};
} // namespace

ArrayRef<ColumbaReader::Section> ColumbaReader::sections() {
  static const Section All[] = {
      {"component:", &ColumbaReader::readComponent, /*Declares=*/true},
      {"module:", &ColumbaReader::readModule, /*Declares=*/true},
      {"netlist:", &ColumbaReader::readConnection},
      {"parallel:", &ColumbaReader::readGroup<GroupKind::Parallel>, false,
       /*IsGroup=*/true},
      {"conflict:", &ColumbaReader::readGroup<GroupKind::Independent>, false,
       /*IsGroup=*/true},
      {"group:", &ColumbaReader::readGroup<GroupKind::Near>, false,
       /*IsGroup=*/true},
      {"testing_module:", &ColumbaReader::readTesting}};
  return All;
}

bool ColumbaReader::hasForm(const Words &Line, StringRef Form) {
  if (Line.size() == Form.count(' ') + 1)
    return true;
  Errors.add(locOf(Line[0]), "expected a line of the form '" + Form + "'");
  return false;
}

int64_t ColumbaReader::number(StringRef Word, StringRef What) {
  Expected<int64_t> Value = parseThousandths(Word, What);
  if (Value)
    return *Value;
  Errors.add(Value.takeError());
  return -1;
}

bool ColumbaReader::flag(StringRef Word) {
  if (Word != "0" && Word != "1")
    Errors.add(locOf(Word), "expected 0 or 1, not " + quote(Word));
  return Word != "0";
}

Module &ColumbaReader::declare(StringRef Name, ModuleKind Kind, StringRef X,
                               StringRef Y) {
  Module M;
  M.Name = Name.str();
  M.Kind = Kind;
  M.Loc = locOf(Name);
  auto Inner = [&](StringRef Word, bool HasMargins) {
    Length Size = number(Word, "a size in micrometres");
    if (HasMargins && Size >= 0 && Size <= Margins)
      Errors.add(locOf(Word),
                 "this size must exceed the 800 um of margin that it includes");
    return HasMargins ? Size - Margins : Size;
  };
  Length Width = Inner(X, M.isDevice()), Height = Inner(Y, M.isMixer());
  if (M.isDevice())
    std::tie(M.Width, M.Height) = std::tie(Width, Height);
  if (M.isMixer())
    M.Pump = Pump;
  ModuleId Id = D.Modules.add(std::move(M));
  ByName.try_emplace(Name, Id); // The verifier reports a repeated name.
  return D.Modules[Id];
}

std::optional<ModuleId> ColumbaReader::lookUp(StringRef Name) {
  auto It = ByName.find(Name);
  if (It != ByName.end())
    return It->second;
  SmallVector<StringRef> Names(
      map_range(D.Modules, [](const Module &M) { return StringRef(M.Name); }));
  Errors.add(locOf(Name),
             "unknown name " + quote(Name) + didYouMean(Name, Names));
  return std::nullopt;
}

void ColumbaReader::readComponent(const Words &Line) {
  static const StringRef Names[] = {"Mixer", "ReactionChamber", "Port"};
  constexpr ModuleKind Kinds[] = {ModuleKind::Mixer, ModuleKind::Chamber,
                                  ModuleKind::Inlet};
  const StringRef *Found = find(Names, Line[0]);
  if (Found == std::end(Names))
    Errors.add(locOf(Line[0]), "unknown kind of component " + quote(Line[0]) +
                                   didYouMean(Line[0], Names));
  else if (hasForm(Line, "KIND NAME x y"))
    declare(Line[1], Kinds[Found - Names], Line[2], Line[3]);
}

void ColumbaReader::readModule(const Words &Line) {
  if (Line.size() > 1 && Line[1] == "p") {
    if (hasForm(Line, "NAME p x y"))
      declare(Line[0], ModuleKind::Inlet, Line[2], Line[3]);
    return;
  }
  if (Line.size() < 3 || Line[1] != "d" || (Line[2] != "r" && Line[2] != "c"))
    return Errors.add(locOf(Line[0]),
                      "expected 'p', 'd r' or 'd c' after the module's name");
  bool IsRing = Line[2] == "r";
  if (!hasForm(Line, IsRing ? "NAME d r PUMP SIEVE TRAP x y z"
                            : "NAME d c PUMP SIEVE TRAP ENDVALVES x y z"))
    return;
  Module &M = declare(Line[0], IsRing ? ModuleKind::Mixer : ModuleKind::Chamber,
                      Line.end()[-3], Line.end()[-2]);
  number(Line.back(), "a size in micrometres");
  if (flag(Line[3]))
    M.Pump = Pump;
  else if (IsRing)
    Diags.warn(
        locOf(Line[3]),
        M.describe() +
            " gets a pump all the same, since every mixer must be able to mix");
  M.HasSieve = flag(Line[4]);
  M.HasTrap = flag(Line[5]);
  if (!IsRing && !flag(Line[6]))
    Diags.warn(
        locOf(Line[6]),
        M.describe() +
            " gets end valves all the same, since every module must seal");
}

void ColumbaReader::readConnection(const Words &Line) {
  if (!hasForm(Line, "FROM TO WEIGHT"))
    return;
  std::optional<ModuleId> From = lookUp(Line[0]), To = lookUp(Line[1]);
  int64_t Weight = number(Line[2], "a weight");
  if (!From || !To)
    return;
  D.Connections.push_back({*From, *To, Weight, locOf(Line[0])});
  if (D.Modules[*To].isPort())
    D.Modules[*To].Kind = ModuleKind::Outlet;
}

template <GroupKind Kind> void ColumbaReader::readGroup(const Words &Line) {
  size_t Count = 0;
  if (Line[0].getAsInteger(10, Count) || Count != Line.size() - 1)
    return Errors.add(locOf(Line[0]),
                      "expected the number of names that follow, which is " +
                          Twine(Line.size() - 1));
  Group G{Kind, {}, locOf(Line[0])};
  for (StringRef Name : drop_begin(Line))
    if (std::optional<ModuleId> M = lookUp(Name))
      G.Members.push_back(*M);
  if (!G.Members.empty())
    D.Groups.push_back(std::move(G));
}

void ColumbaReader::readTesting(const Words &Line) {
  if (Line.size() != 1 || (Line[0] != "ON" && Line[0] != "OFF"))
    Errors.add(locOf(Line[0]), "expected ON or OFF");
  else if (Line[0] == "ON")
    Diags.warn(locOf(Line[0]), "mfdc draws no testing module");
}

/// Whether a group's names run on into the next line.
static bool lacksNames(const Words &Group, const Words &Next) {
  size_t Count = 0, Other = 0;
  return !Group[0].getAsInteger(10, Count) && Count >= Group.size() &&
         !Next.empty() && Next[0].getAsInteger(10, Other);
}

Error ColumbaReader::read(StringRef Text) {
  std::vector<std::pair<const Section *, Words>> Entries;
  const Section *Current = nullptr;
  StringRef Opened;
  auto RequireClosed = [&] {
    if (!Opened.empty())
      Errors.add(locOf(Opened), "this section has no 'fin'");
  };
  for (Words &Line : splitIntoLines(Text)) {
    if (Line[0].endswith(":")) {
      RequireClosed();
      Opened = Line[0];
      Current = find_if(sections(),
                        [&](const Section &S) { return S.Name == Opened; });
      if (Current == sections().end()) {
        SmallVector<StringRef> Names(
            map_range(sections(), [](const Section &S) { return S.Name; }));
        return errorAt(locOf(Opened), "unknown section " + quote(Opened) +
                                          didYouMean(Opened, Names));
      }
      Line.erase(Line.begin());
    } else if (Opened.empty()) {
      Errors.add(locOf(Line[0]), "expected a section, such as 'netlist:'");
      continue;
    }
    bool Closes = !Line.empty() && Line.back() == "fin";
    if (Closes)
      Line.pop_back();
    if (!Entries.empty() && Entries.back().first == Current &&
        Current->IsGroup && lacksNames(Entries.back().second, Line))
      Entries.back().second.append(Line);
    else if (!Line.empty())
      Entries.emplace_back(Current, std::move(Line));
    if (Closes)
      Opened = {};
  }
  RequireClosed();

  for (bool Declaring : {true, false})
    if (Errors.empty())
      for (const auto &[S, Line] : Entries)
        if (S->Declares == Declaring)
          (this->*S->ReadLine)(Line);
  return Errors.take();
}

bool mfdc::isColumba(StringRef Text) {
  // No statement of .mfd has a colon.
  for (Text = Text.ltrim(); Text.startswith("#"); Text = Text.ltrim())
    Text = Text.drop_until([](char C) { return C == '\n' || C == '\r'; });
  return Text.substr(0, Text.find_first_of(" \t\r\n#")).endswith(":");
}

Error mfdc::readColumba(StringRef Text, const FrontendOptions &Options,
                        Design &D, Diagnostics &Diags) {
  if (!Options.Defines.empty())
    return plainError("a Columba netlist has no parameters for -D to set");
  return ColumbaReader(D, Options.Pump.value_or(PumpKind::Single), Diags)
      .read(Text);
}
