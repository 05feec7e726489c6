//===- SubChips.cpp - Chips that are used like modules --------------------===//

#include "Frontend/Mfd/SubChips.h"

using namespace llvm;
using namespace mfdc;

void SubChips::copy(const std::string &Prefix, SMLoc Loc, const Design &Inner) {
  Table<Member, Module> &Members = Instances.emplace_back();
  for (Module M : Inner.Modules) {
    Members.add({M.Name, M.Kind, {}});
    M.Name = Prefix + "." + M.Name;
    if (M.isPort())
      Members.back().Unused =
          Remark{Loc, M.describe() + " is not connected to anything"};
    if (!M.isPort() && Errors.empty() &&
        !Modules.declare({Expr::Form::Name, Loc, M.Name, {}}).empty())
      Members.back().StandsFor.push_back(D.Modules.add(std::move(M)));
  }
  if (!Errors.empty())
    return;
  for (const Connection &C : Inner.Connections) {
    Member &From = Members[C.From], &To = Members[C.To];
    if ((From.isPin() && To.isPin()) || From.Kind == ModuleKind::Outlet ||
        To.Kind == ModuleKind::Inlet)
      return Errors.add(C.Loc, "in a sub-chip, an inlet must lead to a device "
                               "and an outlet must come from one");
    if (From.isPin())
      From.StandsFor.push_back(To.StandsFor.front());
    else if (To.isPin())
      To.StandsFor.push_back(From.StandsFor.front());
    else
      D.Connections.push_back(
          {From.StandsFor.front(), To.StandsFor.front(), C.Weight, C.Loc});
  }
  for (const Group &G : Inner.Groups) {
    D.Groups.push_back({G.Kind, {}, G.Loc});
    for (ModuleId M : G.Members)
      append_range(D.Groups.back().Members, Members[M].StandsFor);
  }
}

void SubChips::add(const Statement &S, const Design &Inner) {
  bool HasRules = any_of(ruleFields(), [&](const RuleField &F) {
    return Inner.Deck.*F.Value != D.Deck.*F.Value;
  });
  if (HasRules || Inner.Demanded.shapeLayout() || Inner.Demanded.limitPorts() ||
      !Inner.Channels.empty() || Inner.Logic || !Inner.Steps.empty() ||
      !Inner.Programs.empty() || Inner.Demanded.Arranged ||
      any_of(Inner.Modules,
             [](const Module &M) { return M.Place.has_value(); }))
    Errors.add(S.Loc, quote(S.Word) + " is used as a sub-chip, so it may have "
                                      "only modules, connections and groups");
  if (S.Lists[0].empty())
    Errors.add(S.Loc, "expected a name after " + quote(S.Word));
  for (const Expr &List : S.Lists[0]) {
    if (Modules.has(List.Text))
      Errors.add(List.Loc, quote(List.Text) + " is already declared");
    for (const std::string &Name : Names.declare(List))
      copy(Name, List.Loc, Inner);
  }
}

bool SubChips::has(const Expr &Name) const {
  return Names.has(
      (Name.Kind == Expr::Form::Member ? Name.Operands[0] : Name).Text);
}

std::vector<ModuleId> SubChips::lookUp(const Expr &Name,
                                       std::optional<ModuleKind> Through) {
  bool IsWhole = Name.Kind != Expr::Form::Member;
  if (Modules.has((IsWhole ? Name : Name.Operands[0]).Text) && Errors.empty())
    Errors.add(Name.Loc, "this names both a module and a sub-chip");
  std::vector<std::string> Wanted;
  if (!IsWhole)
    Wanted = Eval.spell(Name.Operands[1]).value_or(Wanted);
  std::vector<ModuleId> Ids;
  for (unsigned Instance : Names.lookUp(IsWhole ? Name : Name.Operands[0]))
    for (Member &M : Instances[Instance]) {
      bool IsNamed = IsWhole || is_contained(Wanted, M.Name) ||
                     is_contained(Wanted, StringRef(M.Name).split('[').first);
      if (IsNamed && (Through ? M.Kind == Through : !M.isPin())) {
        append_range(Ids, M.StandsFor);
        M.Unused.reset();
      }
    }
  if (Ids.empty() && Errors.empty())
    Errors.add(Name.Loc,
               "the sub-chip has no such " +
                   (Through ? keyword(*Through) : "device") +
                   (Wanted.empty() ? "" : " as " + quote(Wanted.front())));
  return Ids;
}

void SubChips::reportUnusedPins() {
  for (const Table<Member, Module> &Members : Instances)
    for (const Member &M : Members)
      if (M.Unused)
        Errors.add(*M.Unused);
}
