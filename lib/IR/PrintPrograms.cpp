//===- PrintPrograms.cpp - A chip's programs as text ----------------------===//

#include "IR/AttributePrinter.h"
#include "IR/Printer.h"

using namespace llvm;
using namespace mfdc;

namespace {
class ProgramPrinter : AttributePrinter {
public:
  ProgramPrinter(const Design &D, raw_ostream &OS)
      : AttributePrinter(D), OS(OS) {}
  void block(const Twine &Head, ArrayRef<Command> Body);

private:
  void block(const Twine &Head, function_ref<void()> PrintBody);
  void printLoop(const Command &Loop);
  void print(const Command &C);

  raw_ostream &OS;
  unsigned Depth = 1;
};
} // namespace

void ProgramPrinter::block(const Twine &Head, function_ref<void()> PrintBody) {
  OS.indent(2 * Depth++) << Head << " {\n";
  PrintBody();
  OS.indent(2 * --Depth) << "}\n";
}

void ProgramPrinter::block(const Twine &Head, ArrayRef<Command> Body) {
  block(Head, [&] {
    for (const Command &C : Body)
      print(C);
  });
}

void ProgramPrinter::printLoop(const Command &Loop) {
  const std::string Round = "_round" + std::to_string(Depth),
                    Head = "for " + Round + " in " +
                           std::to_string(Loop.Body.front().First) + ".." +
                           std::to_string(Loop.Body.back().Last) +
                           (Loop.Time == 0 ? ""
                                           : " every " + formatTime(Loop.Time));
  if (Loop.Body.size() == 1)
    return block(Head, Loop.Body.front().Body);
  block(Head, [&] {
    for (const Command &Like : Loop.Body)
      block("if " + Round + " >= " + Twine(Like.First), [&] {
        block("if " + Round + " <= " + Twine(Like.Last), Like.Body);
      });
  });
}

void ProgramPrinter::print(const Command &C) {
  using Verb = Command::Verb;
  if (C.Does == Verb::Loop)
    return printLoop(C);
  if (C.Does == Verb::If) {
    block("if " + name(C.Stops.front().front()) + " " + C.Comparison + " " +
              formatExactly(C.Threshold),
          C.Body);
    if (!C.Otherwise.empty())
      block("else", C.Otherwise);
    return;
  }
  auto Names = [&](const auto &Items) {
    interleaveComma(Items, OS, [&](const auto &Item) { OS << name(Item); });
  };
  OS.indent(2 * Depth) << CommandWords[static_cast<size_t>(C.Does)] << ' ';
  interleave(C.Stops, OS, Names, " -> ");
  Names(C.Valves);
  if (C.Does == Verb::Hold)
    OS << formatThousandths(C.Temperature) << " C";
  else if (C.Valves.empty())
    OS << (C.Stops.empty() ? "" : " for ") << formatTime(C.Time);
  OS << ";\n";
}

void mfdc::printPrograms(const Design &D, raw_ostream &OS) {
  for (const Program &P : D.Programs)
    ProgramPrinter(D, OS).block("program " + P.Name, P.Body);
}
