//===- Timeline.cpp - The program as a spreadsheet ------------------------===//
//
// CSV as in RFC 4180, after a byte-order mark, without which Excel does not
// read it as UTF-8.
//
//===----------------------------------------------------------------------===//

#include "Analysis/ControlFlow.h"
#include "Analysis/DontCares.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Quoting.h"

using namespace llvm;
using namespace mfdc;

void mfdc::writeTimeline(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  OS << "\xef\xbb\xbfstep,start_s,duration_s,action";
  for (const ControlNet &Net : D.Controls)
    OS << ',' << csvCell(Net.Name);
  OS << "\r\n";

  std::vector<std::string> Actions;
  Actions.reserve(D.Steps.size());
  for (const Step &S : D.Steps)
    Actions.push_back(describeAction(Analyses, S));
  size_t Number = 0;
  for (const Playing &P : Analyses.get<WrittenOut>().Steps) {
    const Step &S = D.Steps[P.Step];
    Table<std::string, ControlNet> States(D.Controls.size(), "0");
    for (ControlId C : S.Pressurised)
      States[C] = "1";
    for (ControlId C : Analyses.get<DontCares>().InStep[P.Step])
      States[C] = "X";
    for (const std::vector<ControlId> &Pump : S.Cycling)
      for (size_t Phase = 0; Phase != Pump.size(); ++Phase)
        States[Pump[Phase]] = "P" + std::to_string(Phase + 1);
    OS << ++Number << ',' << formatThousandths(P.Start) << ','
       << formatThousandths(S.Time) << ','
       << csvCell(describeRound(D, S, P.Round) + Actions[P.Step]);
    for (const std::string &State : States)
      OS << ',' << State;
    OS << "\r\n";
  }
}
