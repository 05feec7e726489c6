//===- ProtocolReader.cpp - The statements of an assay --------------------===//

#include "Frontend/Mfd/ProtocolReader.h"
#include "Frontend/Mfd/ModuleAttributes.h"
#include "Frontend/Mfd/StatementReader.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

constexpr size_t MaxOperations = 5000, MaxOnPlate = 50000;
/// While all rounds are still written out.
constexpr size_t MaxInRounds = 200000;

/// A name with its index written in, which means the same outside its loop.
static Expr spelled(std::string Name, SMLoc Loc) {
  return {Expr::Form::Name, Loc, std::move(Name), {}};
}

void ProtocolReader::readInput(const Statement &S) {
  Operation Op;
  Module Inlet = readModule(ModuleKind::Inlet, S, PumpKind::None, Now->In, &Op);
  for (const Expr &List : S.Lists[0])
    for (const std::string &Name : Now->Names.declare(List)) {
      Op.Name = Inlet.Name = Name;
      Op.Loc = Inlet.Loc = List.Loc;
      Now->Meanings.push_back({Name, A.Operations.add(Op)});
      Fates.add({});
      Ports.emplace_back(Now->Meanings.back().Fluid, Inlet);
    }
}

void ProtocolReader::readUse(const Statement &S) {
  ArrayRef<StringRef> Kinds =
      keywords<ModuleKind>().slice(static_cast<size_t>(ModuleKind::Mixer), 5);
  for (const Attribute &Item : S.Attributes) {
    StringRef Word = Item.Name;
    Word.consume_back("s");
    std::optional<int64_t> Most = eval().integer(Item.Value);
    if (!is_contained(Kinds, Word)) {
      Errors.add(Item.Loc,
                 "unknown kind of device " + quote(Item.Name) +
                     didYouMean(Word, Kinds),
                 {{{}, "the kinds are " + join(Kinds, ", ")}});
    } else if (const Budget *Old =
                   A.budgetFor(*parseKeyword<ModuleKind>(Word))) {
      Errors.add(Item.Loc, "the number of " + Word + "s is given twice",
                 {{Old->Loc, "it is first given here"}});
    } else if (Most && *Most < 0) {
      Errors.add(Item.Value.Loc,
                 "the number of " + Word + "s cannot be negative");
    } else if (Most) {
      A.Budgets.push_back({*parseKeyword<ModuleKind>(Word),
                           static_cast<unsigned>(*Most), Item.Value.Loc});
    }
  }
}

void ProtocolReader::readHandling(const Statement &S) {
  hasItsNames(S, Errors);
  FieldReader Fields(Now->In, S, A);
  Stated.Loc = S.Loc;
  if (Fields.given("metering"))
    Stated.Meters = A.Meters;
  const Expr *Timing = Fields.given("timing");
  if (Timing)
    KeepsTimes = A.KeepsTimes;
  for (const Expr *E : {Fields.given("transport"), Fields.given("flush"),
                        A.KeepsTimes ? Timing : nullptr})
    if (E) {
      A.KeepsTimes = true;
      Stated.Times = E->Loc;
    }
}

OperationId ProtocolReader::fluidOf(const Meaning &M, SMLoc Use) {
  if (M.Fault.empty())
    return M.Fluid;
  Errors.add(Use, quote(M.Name) + " " + M.Fault,
             {{M.Joined, "the 'if' is here"}});
  return {};
}

OperationId ProtocolReader::lookUp(const Expr &Name) {
  std::optional<unsigned> Number = Now->Names.lookUpOne(Name);
  return Number ? fluidOf(Now->Meanings[*Number], Name.Loc) : OperationId();
}

void ProtocolReader::consume(OperationId Fluid, SMLoc Loc) {
  if (!Fluid.isValid())
    return;
  const Operation &Op = A.Operations[Fluid];
  Fate &F = Fates[Fluid];
  if (F.Discarded.isValid())
    return Errors.add(Loc, quote(Op.Name) + " has been discarded",
                      {{F.Discarded, "it is discarded here"}});
  F.IsUsed = true;
}

OperationId ProtocolReader::readOperand(const Expr &Fluid) {
  if (Fluid.Kind == Expr::Form::Share || Fluid.Kind == Expr::Form::Dose) {
    Errors.add(Fluid.Loc, "only the fluids of a mix have shares");
    return readOperand(Fluid.Operands.back());
  }
  OperationId Id =
      Fluid.Kind == Expr::Form::Call ? readNestedCall(Fluid) : lookUp(Fluid);
  consume(Id, Fluid.Loc);
  return Id;
}

OperationId ProtocolReader::readNestedCall(const Expr &Call) {
  const Statement Nameless{Statement::Form::Let, Call.Loc, "let", {},
                           Call.Attributes,      {}};
  if (const Definition *Procedure = procedureOf(Call)) {
    const Results Given = call(*Procedure, Call, Nameless);
    if (Given.Fluids.size() > 1)
      Errors.add(Call.Loc, quote(Call.Text) + " gives " +
                               Twine(Given.Fluids.size()) +
                               " fluids; name them with 'let' first");
    return Given.Fluids.size() == 1 ? Given.Fluids.front() : OperationId();
  }
  const OperationId Id = readCall(Call);
  readSchedule(Id, Nameless);
  return Id;
}

OperationId ProtocolReader::readCall(const Expr &Call) {
  if (ArrayRef<StringRef> Words = keywords<OperationKind>().drop_front();
      !is_contained(Words, Call.Text)) {
    std::vector<StringRef> Candidates = Known.procedureNames();
    append_range(Candidates, Words);
    Errors.add(Call.Loc,
               "unknown operation " + quote(Call.Text) +
                   didYouMean(Call.Text, Candidates),
               {{{}, "the operations are " + join(Words, ", ")}});
    return {};
  }
  Operation Op;
  Op.Kind = *parseKeyword<OperationKind>(Call.Text);
  Op.Loc = Now->Blamed.isValid() ? Now->Blamed : Call.Loc;
  Op.Line = Diags.lineOf(Now == &Main ? Call.Loc : Now->Outermost);
  ArrayRef<Expr> Arguments = Call.Operands[0].Operands;
  bool Mixes = Op.Kind == OperationKind::Mix,
       Heats = Op.Kind == OperationKind::Heat;
  if (Mixes ? Arguments.size() < 2
            : Arguments.size() != (Heats || Op.replacesLiquid() ? 2 : 1)) {
    Errors.add(Call.Loc,
               quote(Call.Text) + " takes " +
                   (Mixes   ? "two or more fluids"
                    : Heats ? "a fluid and a temperature"
                    : Op.replacesLiquid()
                        ? "a fluid with solids, and the liquid for them"
                        : "one fluid"));
    return {};
  }

  if (Mixes)
    readMix(Call, Op);
  else
    for (const Expr &Fluid : Arguments.drop_back(Heats))
      Op.Operands.push_back(readOperand(Fluid));
  if (Heats)
    Op.Temperature = eval().temperature(Arguments[1]).value_or(0);
  Op.In = Current;
  if (Call.Operands.size() == 2)
    Op.Time = eval().duration(Call.Operands[1]).value_or(1);
  else
    Errors.add(Call.Loc,
               quote(Call.Text) + " needs a duration, such as 'for 10 s'");
  HasRounds |= round().Loop != 0;
  if (A.Operations.size() >= MaxInRounds) {
    Errors.add(D.Loc, "an assay may have at most " + Twine(MaxInRounds) +
                          " inputs and operations");
    return {};
  }
  Fates.add({false, {}, round()});
  return A.Operations.add(std::move(Op));
}

void ProtocolReader::readSchedule(OperationId Id, const Statement &S) {
  Operation Broken;
  Broken.Kind = OperationKind::Mix;
  FieldReader Fields(Now->In, S, Id.isValid() ? A.Operations[Id] : Broken);
  HasRounds |= Fields.given("together") != nullptr;
  if (Fields.given("at") && Id.isValid() &&
      A.Operations[Id].Kind == OperationKind::Heat)
    Errors.add(Fields.given("at")->Loc, "a 'heat' has its temperature already");
  const Expr *On = Id.isValid() ? Fields.given("on") : nullptr;
  if (auto Device = On ? eval().spell(*On) : std::nullopt)
    Bindings.emplace_back(
        Id, Device->size() == 1 ? spelled(Device->front(), On->Loc) : *On);
}

std::string ProtocolReader::bind(const Expr &Name, OperationId Fluid) {
  // A name with no index means the latest fluid that was given it. One with an
  // index may be given once on each way of an 'if'.
  const auto Spellings = eval().spell(Name);
  if (auto Again = Spellings && Spellings->size() == 1
                       ? Now->Names.numberOf(Spellings->front())
                       : std::nullopt;
      Again && (Name.Operands.empty() || !Now->Meanings[*Again].Fault.empty()))
    return (Now->Meanings[*Again] = {Spellings->front(), Fluid}).Name;
  std::string Spelling = Name.Text;
  for (std::string &Fresh : Now->Names.declare(Name)) {
    Now->Meanings.push_back({Fresh, Fluid});
    Spelling = std::move(Fresh);
  }
  return Spelling;
}

void ProtocolReader::readLet(const Statement &S) {
  const Expr &Name = S.Lists[0][0], &Value = S.Lists[0][1];
  if (const Definition *Procedure = procedureOf(Value))
    return letResults(*Procedure, S);
  bool IsCall = Value.Kind == Expr::Form::Call;
  OperationId Fluid = IsCall ? readCall(Value) : lookUp(Value);
  if (IsCall)
    readSchedule(Fluid, S);
  else
    FieldReader None(Now->In, S);
  auto IsRange = [](const Expr &E) { return E.Operands.size() > 1; };
  if (IsRange(Name) || (!Name.Operands.empty() &&
                        Name.Operands.front().Kind == Expr::Form::Indices &&
                        any_of(Name.Operands.front().Operands, IsRange)))
    return Errors.add(Name.Loc, "'let' names one fluid, not a range");
  const std::string Spelling = bind(Name, Fluid);
  if (IsCall && Fluid.isValid())
    A.Operations[Fluid].Name = Now->Prefix + Spelling;
}

void ProtocolReader::readOutput(const Statement &S) {
  Module Outlet = readModule(ModuleKind::Outlet, S, PumpKind::None, Now->In);
  for (const Expr &List : S.Lists[0])
    for (unsigned Number : Now->Names.lookUp(List)) {
      const Meaning &M = Now->Meanings[Number];
      Outlet.Name = M.Name;
      auto FindPort = [&] {
        return find_if(Ports, [&](const auto &Port) {
          return Port.second.Name == Outlet.Name;
        });
      };
      auto Old = FindPort();
      // After 'let a = heat(a, ...)', the inlet still has the name.
      if (Old != Ports.end() && Old->second.Kind == ModuleKind::Inlet &&
          Old->first != M.Fluid) {
        Outlet.Name += "_out";
        Old = FindPort();
      }
      if (Old != Ports.end()) {
        Errors.add(List.Loc,
                   "there is already a port named " + quote(M.Name) +
                       "; give this portion a name of its own with 'let'",
                   {{Old->second.Loc, "the port is named here"}});
        continue;
      }
      consume(M.Fluid, List.Loc);
      Outlet.Loc = List.Loc;
      if (!fluidOf(M, List.Loc).isValid())
        continue;
      SectionOfPort[Ports.size()] = Current;
      Ports.emplace_back(M.Fluid, Outlet);
    }
}

void ProtocolReader::readDiscard(const Statement &S) {
  FieldReader None(Now->In, S);
  hasItsNames(S, Errors);
  for (const Expr &List : S.Lists[0])
    for (unsigned Number : Now->Names.lookUp(List))
      // Nothing of an input is on the chip to be flushed.
      if (OperationId Fluid = Now->Meanings[Number].Fluid;
          Fluid.isValid() && !A.Operations[Fluid].isInput())
        Fates[Fluid].Discarded = List.Loc;
}

/// Gives one number to the operations that stand at the same place in the
/// rounds of a `together for`. A mix of what no round has made is left out if
/// only later mixes take it, since it may be made at any time.
void ProtocolReader::markTogether() {
  Table<char, Operation> IsPremix;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    IsPremix.add(Op.Kind == OperationKind::Mix && Fates[Id].IsUsed);
    for (OperationId Operand : Op.Operands) {
      IsPremix[Id] &= Fates[Operand].MadeIn.Loop != Fates[Id].MadeIn.Loop;
      IsPremix[Operand] &= Op.Kind == OperationKind::Mix;
    }
  }
  for (OperationId Fluid : make_first_range(Ports))
    IsPremix[Fluid] = false;
  std::map<std::pair<unsigned, unsigned>, unsigned> Done, Numbers;
  for (auto [Op, F, IsFree] : zip(A.Operations, Fates, IsPremix))
    if (const auto [Loop, Round] = F.MadeIn; Loop != 0 && !IsFree)
      Op.Together =
          Numbers.try_emplace({Loop, Done[{Loop, Round}]++}, Numbers.size() + 1)
              .first->second;
}

/// Names nested calls, and results whose name a later one took.
void ProtocolReader::nameTheNameless() {
  StringMap<OperationId> Owner;
  for (const Meaning &M : concat<const Meaning>(InnerMeanings, Main.Meanings))
    Owner[M.Name] = M.Fluid;
  for (const auto &[Fluid, Port] : Ports)
    Owner[Port.Name] = Fluid;
  StringSet<> Taken;
  for (const Meaning &M : Main.Meanings)
    Taken.insert(StringRef(M.Name).split('[').first);
  for (const Meaning &M : InnerMeanings)
    Taken.insert(M.Name);
  StringMap<unsigned> Count;
  for (OperationId Id : A.Operations.ids()) {
    Operation &Op = A.Operations[Id];
    if (Owner.lookup(Op.Name) == Id)
      continue;
    // People know a nested call by its fluids.
    if (Op.Called.empty())
      Op.Called = Op.Name;
    if (Op.Called.empty() && Errors.empty())
      Op.Called = join(
          map_range(makeArrayRef(Op.Operands).drop_back(Op.replacesLiquid()),
                    [&](OperationId Operand) {
                      return A.Operations[Operand].label();
                    }),
          " + ");
    std::string Stem = Op.Name.empty() ? keyword(Op.Kind).str() : Op.Name;
    do
      Op.Name = Stem + "_" + std::to_string(++Count[Stem]);
    while (!Taken.insert(Op.Name).second);
  }
}

void ProtocolReader::declarePorts() {
  for (const auto &Entry : enumerate(Ports)) {
    const auto &[Fluid, Port] = Entry.value();
    if (!Fates[Fluid].IsUsed ||
        Now->In.Modules.declare(spelled(Port.Name, Port.Loc)).empty())
      continue;
    ModuleId Id = D.Modules.add(Port);
    if (Port.Kind == ModuleKind::Inlet)
      A.Operations[Fluid].On = Id;
    else
      A.Outputs.push_back({Fluid, Id, SectionOfPort[Entry.index()]});
  }
}

void ProtocolReader::read(ArrayRef<Statement> Body) {
  Main.Names.allow(2 * MaxInRounds);
  eval().unroll(Body, [&](const Statement &S) {
    if (S.Word == "input")
      readInput(S);
  });
  eval().readProtocol(this);
  eval().unroll(Body, [&](const Statement &S) {
    if (S.Kind == Statement::Form::Let)
      readLet(S);
    else if (S.Kind == Statement::Form::Use)
      readUse(S);
    else if (S.Word == "handling")
      readHandling(S);
    else if (S.Word == "output")
      readOutput(S);
    else if (S.Word == "discard")
      readDiscard(S);
    else if (S.Word == "hold")
      readHold(S);
  });
  eval().readProtocol();
  A.KeepsTimes = KeepsTimes.value_or(
      A.KeepsTimes || any_of(A.Operations, [](const Operation &Op) {
        return Op.Start.has_value();
      }));
  if (Errors.empty())
    markTogether();
  nameTheNameless();
  declarePorts();
}

/// Of what the chip or its simulation cannot do as it is written.
static void warnOfSteps(const Design &D, Diagnostics &Diags) {
  constexpr int64_t Freezing = 0, Boiling = 100000;
  SmallPtrSet<const char *, 8> Said;
  for (const Operation &Op : D.operations())
    if (Op.hasTemperature() &&
        (Op.Temperature < Freezing || Op.Temperature > Boiling) &&
        Said.insert(Op.Loc.getPointer()).second)
      Diags.warn(Op.Loc, Twine("water ") +
                             (Op.Temperature < Freezing ? "freezes" : "boils") +
                             " in " + Op.describe() +
                             ", which the simulation leaves out");
  // An interval that was rounded up by hand, as 16.67 s for a sixth of 100 s.
  for (const Operation &Op : D.operations())
    if (const int64_t Count = Op.countReadings(); Count != 0)
      if (const Millis Late = Op.readingInterval().times(Count + 1) - Op.Time;
          100 * Late < Op.ReadEvery && Said.insert(Op.Loc.getPointer()).second)
        Diags.warn(Op.Loc,
                   "reading " + Twine(Count + 1) + " would come " +
                       formatTime(Late) + " after the end of " + Op.describe() +
                       ", and is left out; to have it, write "
                       "'read_every = " +
                       formatTime(Op.Time) + " / " + Twine(Count + 1) + "'");
  for (const Module &M : D.Modules)
    if (M.HasSieve && D.assay().Meters == Metering::Timed && D.tasks().empty())
      Diags.warn(M.Loc, "no step closes the sieve of " + M.describe() +
                            "; to hold beads back, mark them with '(solid = "
                            "yes)' and use 'wash'");
}

void ProtocolReader::warnOfUnused() {
  // The rounds of a loop get one warning.
  MapVector<const char *, SmallVector<const Operation *>> Unused;
  for (auto [Op, F] : zip(A.Operations, Fates))
    // A reading is its own end, where it leaves the fluid as it is.
    if (!F.IsUsed && !F.Discarded.isValid() &&
        !((Op.Kind == OperationKind::Detect || Op.ReadEvery != 0) &&
          A.Meters == Metering::Geometric))
      Unused[Op.Loc.getPointer()].push_back(&Op);
  for (ArrayRef<const Operation *> Rounds : make_second_range(Unused))
    if (const Operation &First = *Rounds.front();
        Rounds.size() > 1 && !First.isInput() &&
        First.label() == Rounds[1]->label())
      Diags.warn(First.Loc,
                 quote(First.label()) + " is made " + Twine(Rounds.size()) +
                     " times and never used; to go on from the round before, "
                     "give the result the name of its fluid");
    else
      Diags.warn(
          First.Loc,
          quote(First.Name) + " is never used, " +
              (First.isInput() ? "so it gets no inlet" : "and is flushed") +
              (Rounds.size() == 1
                   ? ""
                   : " (one of " + std::to_string(Rounds.size()) +
                         " on this line)") +
              (First.isInput() ? "" : "; 'output' or 'discard' it"));
}

void ProtocolReader::finish(const FrontendOptions &Options) {
  for (const auto &[Op, Device] : Bindings)
    A.Operations[Op].On = Now->In.Modules.idOf<Module>(Device);
  if (Errors.empty())
    Errors.add(chooseMetering(D, Stated, Options, Diags));
  if (!Errors.empty())
    return;
  warnOfSteps(D, Diags);
  warnOfUnused();
  // What has been planned refers to every round.
  if (A.Meters == Metering::Geometric && A.Batches.empty() && !A.Plated &&
      Main.In.Sections.size() == 0) {
    rollLoops(A, Loops);
    dropUnusedTies(A);
  }
  if (const size_t Most = HasRounds ? MaxOnPlate : MaxOperations;
      A.Operations.size() > Most)
    Errors.add(D.Loc, "an assay may have at most " + Twine(Most) +
                          " inputs and operations");
}
